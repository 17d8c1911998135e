import { type Reader, readTables, type StoredTable } from '@shelfsync/database';
import type { RowOf } from '@shelfsync/tables';
import { Catalogue, type Entry, type ItemFilter } from './catalogue.ts';
import { itemFieldOf, parentsOfVariants, storedTable } from './stored-tables.ts';

export interface ItemQuery extends ItemFilter {
  readonly limit: number;
  readonly offset?: number;
}

export interface ListedItem {
  readonly item: RowOf<'item'>;
  /** The products that are linked to it. */
  readonly links: readonly RowOf<'item_extension'>[];
  readonly variants: readonly RowOf<'item_variant_extension'>[];
  /** Known only in a list that is filtered or sorted. */
  readonly changedAt: string | undefined;
}

export interface ItemPage {
  /** How many items match, on all pages. */
  readonly total: number;
  readonly items: readonly ListedItem[];
}

// Edits by hand are not in the change feed, so only a fresh load finds them.
const ALWAYS_FRESH_UP_TO = 1_000;
const RELOAD_AFTER_MS = 5 * 60_000;

export async function countItems(reader: Reader): Promise<number> {
  const table = storedTable(await readTables(reader), 'item');
  return table ? reader.count(table) : 0;
}

/** Lists a database's items. The catalogue picks them, and their values come from the database. */
export class ItemList {
  #catalogue: Promise<Catalogue | undefined> = Promise.resolve(undefined);
  #loadedAtMs: number | undefined;

  constructor(private readonly reader: Reader) {}

  async page({ limit, offset = 0, ...filter }: ItemQuery): Promise<ItemPage> {
    const { reader } = this;
    const tables = await readTables(reader);
    const table = storedTable(tables, 'item');
    if (!table) return { total: 0, items: [] };

    const { total, entries } = isPlain(filter)
      ? await this.#plainPage(table, limit, offset)
      : pageOf(await this.find(filter), limit, offset);
    const nos = entries.map(({ no }) => no);
    const rows = await reader.select(
      table,
      table.key,
      nos.map((no) => ({ no })),
    );
    const products = storedTable(tables, 'item_extension');
    const links = await this.#rowsOf(products, nos);
    const variants = await this.#rowsOf(storedTable(tables, 'item_variant_extension'), nos);
    const parentsOf = await parentsOfVariants(reader, products, variants);
    const items = entries.flatMap(({ no, changedAt }) => {
      const item = rows.find((row) => String(row.no) === no);
      const isOwn = ({ item_no }: { item_no: string | null }) => item_no === no;
      if (!item) return [];
      const own = variants.filter(isOwn);
      return { item, links: [...links.filter(isOwn), ...parentsOf(own)], variants: own, changedAt };
    });
    return { total, items };
  }

  /** All the items that match, in order. */
  async find(filter: ItemFilter): Promise<readonly Entry[]> {
    return (await this.#update()).find(filter);
  }

  /** It does not wait for the catalogue, but has it loaded for the search that may follow. */
  async #plainPage(table: StoredTable<RowOf<'item'>>, limit: number, offset: number) {
    const rows = await this.reader.find(table, { limit, offset });
    const total = await this.reader.count(table);
    if (this.#loadedAtMs === undefined && total > ALWAYS_FRESH_UP_TO)
      this.#update().catch(() => {});
    return { total, entries: rows.map(({ no }) => ({ no: String(no), changedAt: undefined })) };
  }

  /** Updates take turns. After one that fails, the next starts afresh. */
  #update(): Promise<Catalogue> {
    const updated = this.#catalogue.then(async (catalogue) => {
      if (!catalogue || catalogue.size <= ALWAYS_FRESH_UP_TO || !(await catalogue.catchUp())) {
        return this.#load();
      }
      if (performance.now() - (this.#loadedAtMs ?? 0) > RELOAD_AFTER_MS) {
        const swap = (fresh: Catalogue) => {
          this.#catalogue = Promise.resolve(fresh);
        };
        // If it fails, the catalogue in use is still right about all that syncs wrote.
        this.#load().then(swap, () => {});
      }
      return catalogue;
    });
    this.#catalogue = updated.catch(() => undefined);
    return updated;
  }

  #load(): Promise<Catalogue> {
    this.#loadedAtMs = performance.now();
    return Catalogue.load(this.reader);
  }

  async #rowsOf<R extends { item_no: string | null }>(
    table: StoredTable<R> | undefined,
    nos: readonly string[],
  ): Promise<R[]> {
    const by: keyof R & string = 'item_no';
    if (!table || itemFieldOf(table) !== by) return [];
    return this.reader.select(
      table,
      [by],
      nos.map((no) => ({ [by]: no }) as Partial<R>),
    );
  }
}

export function isPlain(filter: ItemFilter): boolean {
  const { search, connection, blocked, changedSince, order, descending } = filter;
  return !(search || connection || changedSince || order || descending) && blocked === undefined;
}

function pageOf(all: readonly Entry[], limit: number, offset: number) {
  return { total: all.length, entries: all.slice(offset, offset + limit) };
}
