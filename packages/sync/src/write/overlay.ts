import {
  type Filter,
  keyOf,
  type Query,
  type StoredTable,
  SYSTEM_TABLES,
} from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { RowStore } from './row-store.ts';

/** What an overlay lies on. It is only ever read. */
export interface BaseStore {
  select<R>(
    table: StoredTable<R>,
    by: readonly string[],
    keys: readonly Partial<R>[],
    filter?: Filter<R>,
  ): Promise<R[]>;
  find<R>(table: StoredTable<R>, query?: Query<R>): Promise<R[]>;
  columns(table: string): Promise<ReadonlySet<string>>;
}

/** The rows written to one table, by key. A removed row is `null`. */
class Layer {
  readonly rows = new Map<string, Row | null>();
  readonly #indexes = new Map<string, { by: readonly string[]; keys: Map<string, Set<string>> }>();

  set(key: string, row: Row | null): void {
    this.rows.set(key, row);
    if (row)
      for (const index of this.#indexes.values()) addToIndex(index.keys, keyOf(index.by, row), key);
  }

  matching(by: readonly string[], wanted: object): Row[] {
    const value = keyOf(by, wanted);
    return [...(this.#index(by).get(value) ?? [])]
      .map((key) => this.rows.get(key))
      .filter((row): row is Row => !!row && keyOf(by, row) === value);
  }

  #index(by: readonly string[]): Map<string, Set<string>> {
    const known = this.#indexes.get(by.join());
    if (known) return known.keys;
    const keys = new Map<string, Set<string>>();
    for (const [key, row] of this.rows) if (row) addToIndex(keys, keyOf(by, row), key);
    this.#indexes.set(by.join(), { by, keys });
    return keys;
  }
}

function passes<R>(row: Row, { where = {}, below = {}, except = {} }: Filter<R>): boolean {
  return (
    Object.entries(where).every(
      ([name, value]) => value === undefined || (row[name] ?? null) === value,
    ) &&
    Object.entries(below).every(([name, value]) => Number(row[name]) < Number(value)) &&
    Object.entries<readonly unknown[] | undefined>(except).every(
      ([name, values]) => !values?.includes(row[name]),
    )
  );
}

function addToIndex(keys: Map<string, Set<string>>, value: string, key: string): void {
  keys.set(value, (keys.get(value) ?? new Set<string>()).add(key));
}

/**
 * Keeps writes in memory, and reads them back as if they had been made. A dry run is the real run
 * on an overlay, and `map` is the real run on an overlay of nothing.
 */
export class Overlay implements RowStore {
  readonly #layers = new Map<string, Layer>();

  constructor(private readonly base?: BaseStore) {}

  async select<R>(
    table: StoredTable<R>,
    by: readonly string[],
    keys: readonly Partial<R>[],
    filter: Filter<R> = {},
  ): Promise<R[]> {
    const layer = this.#layer(table);
    const stored = await this.#unwritten(table, by, (base, part) =>
      base.select(part, by, keys, filter),
    );
    return [
      ...stored,
      ...(keys
        .flatMap((key) => layer.matching(by, key))
        .filter((row) => passes(row, filter)) as R[]),
    ];
  }

  /** Takes no `having`. Rows come in the order that they were first written. */
  async find<R>(table: StoredTable<R>, filter: Filter<R> = {}): Promise<R[]> {
    const stored = await this.#unwritten(table, [], (base, part) => base.find(part, filter));
    const written = [...this.#layer(table).rows.values()].filter(
      (row) => row && passes(row, filter),
    );
    return [...stored, ...(written as R[])];
  }

  async count<R>(table: StoredTable<R>, filter?: Filter<R>): Promise<number> {
    return (await this.find(table, filter)).length;
  }

  async insert<R>(table: StoredTable<R>, rows: readonly R[]): Promise<void> {
    const layer = this.#layer(table);
    for (const row of rows as readonly Row[]) layer.set(keyOf(table.key, row), { ...row });
  }

  async update<R>(table: StoredTable<R>, rows: readonly Partial<R>[]): Promise<void> {
    const stored = await this.select(table, table.key, rows);
    const before = new Map(stored.map((row) => [keyOf(table.key, row as Row), row]));
    const merged = rows.map((row) => ({ ...before.get(keyOf(table.key, row)), ...row }) as R);
    await this.insert(table, merged);
  }

  async updateWhere<R>(
    table: StoredTable<R>,
    filter: Filter<R>,
    values: Partial<R>,
  ): Promise<void> {
    await this.insert(
      table,
      (await this.find(table, filter)).map((row) => ({ ...row, ...values })),
    );
  }

  upsert<R>(table: StoredTable<R>, rows: readonly R[]): Promise<void> {
    return this.update(table, rows);
  }

  async remove<R>(table: StoredTable<R>, keys: readonly Partial<R>[]): Promise<void> {
    for (const key of keys) this.#layer(table).set(keyOf(table.key, key), null);
  }

  async removeWhere<R>(table: StoredTable<R>, filter: Filter<R>): Promise<void> {
    await this.remove(table, await this.find(table, filter));
  }

  /** With no hashes, no checksum matches and every record is compared in full. */
  async hashRows(): Promise<Map<string, string>> {
    return new Map();
  }

  async hasNoTriggers(): Promise<boolean> {
    return true;
  }

  /** Memory has no constraints, so there is never anything to undo. */
  attempt<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  #layer({ name }: StoredTable<unknown>): Layer {
    const layer = this.#layers.get(name) ?? new Layer();
    this.#layers.set(name, layer);
    return layer;
  }

  /** Reads from underneath, where the table may yet lack some of its columns, or all. */
  async #unwritten<R>(
    table: StoredTable<R>,
    needed: readonly string[],
    read: (base: BaseStore, part: StoredTable<R>) => Promise<R[]>,
  ): Promise<R[]> {
    if (!this.base) return [];
    let { fields } = table;
    // shelfsync's own tables always read as whole.
    if (!SYSTEM_TABLES.some(({ name }) => name === table.name)) {
      const columns = await this.base.columns(table.name);
      if (![...table.key, ...needed].every((name) => columns.has(name))) return [];
      fields = fields.filter(({ name }) => columns.has(name));
    }
    const { rows } = this.#layer(table);
    const stored = await read(this.base, { ...table, fields });
    return stored.filter((row) => !rows.has(keyOf(table.key, row as Row)));
  }
}
