import {
  aliasTable,
  childRecordTable,
  keyOf,
  type LedgerEntry,
  ledgerTable,
  RECORD_ID,
  type StoredTable,
} from '@shelfsync/database';
import type { RowStore } from '@shelfsync/sync';
import { VARIANT_EXTENSION } from '@shelfsync/tables';
import { aliasesIn } from './aliases.ts';
import { entryKey, type ProductEntry } from './product.ts';

/** An alias that so many records of a connection have tells none apart, so no more are listed. */
const MAX_RECORDS_PER_ALIAS = 8;

export const ENTRY_TABLES = [ledgerTable, childRecordTable] as StoredTable<LedgerEntry>[];

/** Which records, of any connection, are linked to each item, and which have each alias. */
export class ItemLinks {
  readonly #entries = new Map<string, ProductEntry>();
  readonly #byItem = new Map<string, Set<ProductEntry>>();
  readonly #byAlias = new Map<string, Set<ProductEntry>>();
  readonly #itemsRead = new Set<string>();
  readonly #aliasesRead = new Set<string>();
  /** The alias rows that each entry had when it was loaded. */
  readonly #listed = new Map<ProductEntry, string[]>();
  readonly #changed = new Set<ProductEntry>();

  /** `inHand` stand in for their stored selves, and the engine saves them. */
  constructor(
    private readonly rows: RowStore,
    private readonly inHand: readonly ProductEntry[],
  ) {
    for (const entry of inHand) this.#add(entry);
  }

  /** Gives the one object that stands for a stored entry. */
  load(stored: LedgerEntry): ProductEntry {
    // A dry run's rows are shared, and must not change in place.
    return (
      this.#entries.get(entryKey(stored)) ?? this.#add(structuredClone(stored) as ProductEntry)
    );
  }

  #add(entry: ProductEntry): ProductEntry {
    this.#entries.set(entryKey(entry), entry);
    this.#listed.set(entry, listedAliases(entry));
    this.#index(entry);
    return entry;
  }

  async read(itemNos: Iterable<string>): Promise<void> {
    const keys = unread(itemNos, this.#itemsRead).map((assignedKey) => ({ assignedKey }));
    for (const table of ENTRY_TABLES) {
      for (const entry of await this.rows.select(table, ['assignedKey'], keys)) this.load(entry);
    }
  }

  async readAliases(aliases: readonly string[]): Promise<void> {
    await this.read(aliases.map((alias) => alias.slice(1)));
    const keys = unread(aliases, this.#aliasesRead).map((alias) => ({ alias }));
    const found = await this.rows.select(aliasTable, ['alias'], keys);
    const ids = new Map(found.map((id) => [entryKey(id), id]));
    for (const table of ENTRY_TABLES) {
      const wanted = [...ids.values()].filter(
        (id) => tableOf(id) === table && !this.#entries.has(entryKey(id)),
      );
      for (const entry of await this.rows.select(table, RECORD_ID, wanted)) this.load(entry);
    }
  }

  of(itemNo: string): ProductEntry[] {
    return [...(this.#byItem.get(itemNo) ?? [])];
  }

  withAlias(alias: string): ProductEntry[] {
    return [...(this.#byAlias.get(alias) ?? [])];
  }

  /** Changes an entry, which `write` then saves. */
  update(entry: ProductEntry, values: Partial<ProductEntry> = {}): void {
    if (entry.assignedKey !== null) this.#byItem.get(entry.assignedKey)?.delete(entry);
    for (const alias of aliasesIn(entry)) this.#byAlias.get(alias)?.delete(entry);
    Object.assign(entry, values, { checksum: null });
    this.#index(entry);
    this.#changed.add(entry);
  }

  async write(): Promise<void> {
    const changed = [...this.#changed];
    const inHand = new Set(this.inHand);
    for (const table of ENTRY_TABLES) {
      await this.rows.upsert(
        table,
        changed.filter((entry) => tableOf(entry) === table && !inHand.has(entry)),
      );
    }

    const rowsOf = (
      aliases: (entry: ProductEntry) => string[],
      except: (entry: ProductEntry) => string[],
    ) =>
      changed.flatMap((entry) => {
        const { connection, id, kind } = entry;
        const known = new Set(except(entry));
        return aliases(entry).flatMap((alias) =>
          known.has(alias) ? [] : { alias, connection, id, kind },
        );
      });
    const before = (entry: ProductEntry) => this.#listed.get(entry) ?? [];
    await this.rows.remove(aliasTable, rowsOf(before, listedAliases));
    const added = rowsOf(listedAliases, before);
    const aliases = [...new Set(added.map(({ alias }) => alias))].map((alias) => ({ alias }));
    const counts = new Map<string, number>();
    const count = (row: object) => {
      const key = keyOf(['alias', 'connection'], row);
      return counts.set(key, (counts.get(key) ?? 0) + 1).get(key) ?? 0;
    };
    for (const row of await this.rows.select(aliasTable, ['alias'], aliases)) count(row);
    await this.rows.upsert(
      aliasTable,
      added.filter((row) => count(row) <= MAX_RECORDS_PER_ALIAS),
    );
  }

  #index(entry: ProductEntry): void {
    if (entry.assignedKey === null) return;
    addTo(this.#byItem, entry.assignedKey, entry);
    for (const alias of aliasesIn(entry)) addTo(this.#byAlias, alias, entry);
  }
}

/** Most products' alias is their item no, by which they are found anyway. */
function listedAliases(entry: ProductEntry): string[] {
  return aliasesIn(entry).filter((alias) => alias.slice(1) !== entry.assignedKey);
}

function tableOf({ kind }: { readonly kind: string }): StoredTable<LedgerEntry> {
  return kind === VARIANT_EXTENSION ? (childRecordTable as StoredTable<LedgerEntry>) : ledgerTable;
}

function unread(values: Iterable<string>, read: Set<string>): string[] {
  return [...values].filter((value) => read.size < read.add(value).size);
}

function addTo<T>(sets: Map<string, Set<T>>, key: string, value: T): void {
  sets.set(key, (sets.get(key) ?? new Set<T>()).add(value));
}
