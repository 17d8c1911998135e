// What the list of items searches, filters and sorts by, held in memory. SQL would have to read
// every title and SKU for each search, and an index for that would slow every sync.
import {
  listChangedSubjects,
  type Reader,
  readBatches,
  readTables,
  type StoredTable,
} from '@shelfsync/database';
import type { RowOf } from '@shelfsync/tables';
import { ITEM_NO, itemFieldOf, storedTable } from './stored-tables.ts';

export const ITEM_ORDERS = ['no', 'description', 'price', 'changed'] as const;
export type ItemOrder = (typeof ITEM_ORDERS)[number];

export interface ItemFilter {
  /** Words that must all be in one of an item's no, description, titles, SKUs and barcodes. */
  readonly search?: string;
  /** Only the items that this connection's store has now. */
  readonly connection?: string;
  readonly blocked?: boolean;
  /** An ISO time. Only the items that have changed since, or whose related rows have. */
  readonly changedSince?: string;
  /** By default by no, except that the item whose no is the whole search comes first. */
  readonly order?: ItemOrder;
  readonly descending?: boolean;
}

export interface Entry {
  readonly no: string;
  /** A line for each value that is searched, starting with the description. */
  text: string;
  price: number | undefined;
  blocked: boolean;
  connections: readonly string[];
  changedAt: string | undefined;
}

/** Past this many, reading all items is quicker than looking each one up. */
const MAX_LOOKUPS = 5_000;
const MAX_WORDS = 12;

const SORT_KEYS: Record<ItemOrder, (entry: Entry) => string | number | undefined> = {
  no: ({ no }) => no,
  description: ({ text }) => (text.startsWith('\n') ? undefined : text),
  price: ({ price }) => price,
  changed: ({ changedAt }) => changedAt,
};

export class Catalogue {
  readonly #entries = new Map<string, Entry>();
  /** Each order that has been asked for. Sorting one again after a few changes is quick. */
  readonly #orders = new Map<string, { entries: Entry[]; isSorted: boolean }>();
  #cursor = 0;

  private constructor(private readonly reader: Reader) {}

  static async load(reader: Reader): Promise<Catalogue> {
    const catalogue = new Catalogue(reader);
    // The feed is read first, so that a commit during the reading is caught up with later.
    const { cursor, times } = await listChangedSubjects(reader, ITEM_NO, 0);
    await catalogue.#read(undefined, times);
    catalogue.#cursor = cursor;
    return catalogue;
  }

  get size(): number {
    return this.#entries.size;
  }

  /** Reads again the items that the change feed names. Gives false if it must be loaded afresh. */
  async catchUp(): Promise<boolean> {
    const { cursor, times, hasGap } = await listChangedSubjects(this.reader, ITEM_NO, this.#cursor);
    if (hasGap || times.size > MAX_LOOKUPS) return false;
    if (times.size > 0) await this.#read([...times.keys()].map(String), times);
    this.#cursor = cursor;
    return true;
  }

  find(filter: ItemFilter): Entry[] {
    const { search = '', connection, blocked, changedSince, order, descending = false } = filter;
    const hasWords = matcherOf(search);
    const found = this.#sorted(order ?? 'no', descending).filter(
      (entry) =>
        (blocked === undefined || entry.blocked === blocked) &&
        (connection === undefined || entry.connections.includes(connection)) &&
        (changedSince === undefined || (entry.changedAt ?? '') >= changedSince) &&
        hasWords(entry.text),
    );
    const exact = order === undefined && this.#entries.get(search.trim().toUpperCase());
    const at = exact ? found.indexOf(exact) : -1;
    if (at > 0) found.unshift(...found.splice(at, 1));
    return found;
  }

  #sorted(order: ItemOrder, descending: boolean): Entry[] {
    const name = `${order} ${descending}`;
    const known = this.#orders.get(name);
    if (known?.isSorted) return known.entries;
    const keyOf = SORT_KEYS[order];
    const entries = (known?.entries ?? [...this.#entries.values()]).sort((a, b) => {
      const [first, second] = [keyOf(a), keyOf(b)];
      if (first === second) return a.no < b.no ? -1 : 1;
      if (first === undefined || second === undefined) return first === undefined ? 1 : -1;
      return first < second === descending ? 1 : -1;
    });
    this.#orders.set(name, { entries, isSorted: true });
    return entries;
  }

  async #read(nos: string[] | undefined, times: ReadonlyMap<unknown, string>): Promise<void> {
    const read = await readEntries(this.reader, nos);
    for (const [no, fresh] of read) {
      const entry = this.#entries.get(no);
      fresh.changedAt = times.get(no);
      if (entry) Object.assign(entry, fresh);
      else {
        this.#entries.set(no, fresh);
        for (const { entries } of this.#orders.values()) entries.push(fresh);
      }
    }
    for (const order of this.#orders.values()) order.isSorted = false;
  }
}

async function readEntries(reader: Reader, nos?: string[]): Promise<Map<string, Entry>> {
  const tables = await readTables(reader);
  async function each<R>(
    table: StoredTable<R> | undefined,
    by: keyof R & string,
    use: (row: R) => void,
  ) {
    if (!table || (by !== table.key[0] && by !== itemFieldOf(table))) return;
    const keys = nos?.map((no) => ({ [by]: no }) as Partial<R>);
    const batches = keys ? [await reader.select(table, [by], keys)] : readBatches(reader, table);
    for await (const rows of batches) for (const row of rows) use(row);
  }

  const entries = new Map<string, Entry>();
  const items = storedTable(tables, 'item', ['no', 'description', 'unit_price', 'blocked', 'gtin']);
  await each(items, 'no', ({ no, description, unit_price, blocked, gtin }) => {
    entries.set(String(no), {
      no: String(no),
      text: withLines(folded(description ?? ''), no, gtin),
      price:
        unit_price == null || Number.isNaN(Number(unit_price)) ? undefined : Number(unit_price),
      blocked: blocked === true,
      connections: [],
      changedAt: undefined,
    });
  });

  const LINK = ['item_no', 'connection', 'sync_status', 'sku'] as const;
  function add(link: Pick<RowOf<'item_extension'>, (typeof LINK)[number]>, name: string | null) {
    const entry = entries.get(link.item_no ?? '');
    if (!entry) return;
    entry.text = withLines(entry.text, link.sku, name);
    if (link.sync_status !== 'deleted' && !entry.connections.includes(link.connection)) {
      entry.connections = [...entry.connections, link.connection];
    }
  }
  const products = storedTable(tables, 'item_extension', [...LINK, 'title']);
  await each(products, 'item_no', (row) => add(row, row.title));
  const variants = storedTable(tables, 'item_variant_extension', [...LINK, 'barcode']);
  await each(variants, 'item_no', (row) => add(row, row.barcode));
  return entries;
}

/** Leaves out a value that the text already holds, as a title mostly is the description. */
function withLines(text: string, ...values: (string | null | undefined)[]): string {
  const lines = values.flatMap((value) => (value ? folded(value) : []));
  return [text, ...lines.filter((line) => !text.includes(line))].join('\n');
}

/** Without case or accents, and on one line. */
function folded(text: string): string {
  const lower = String(text).toLowerCase();
  if (/^[ -~]*$/.test(lower)) return lower;
  return lower
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[\s\0]/g, ' ')
    .replaceAll('ς', 'σ');
}

function matcherOf(search: string): (text: string) => boolean {
  const [first = '', ...others] = folded(search).split(' ').filter(Boolean).slice(0, MAX_WORDS);
  if (others.length === 0) return (text) => text.includes(first);
  return (text) => {
    for (let at = text.indexOf(first); at >= 0; ) {
      const end = text.indexOf('\n', at);
      const line = text.slice(text.lastIndexOf('\n', at) + 1, end < 0 ? undefined : end);
      if (others.every((word) => line.includes(word))) return true;
      at = end < 0 ? -1 : text.indexOf(first, end);
    }
    return false;
  };
}
