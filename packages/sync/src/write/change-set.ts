import { type Change, keyOf, type StoredTable, type TablesByName } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { RowStore } from './row-store.ts';
import { sameValue } from './same-value.ts';
import type { Tally } from './tally.ts';

export const DELETED = { sync_status: 'deleted' } as const;

/** A change to a tracked row, to be made once the rows have been read. Says whether it changed anything. */
export type Edit = () => boolean;

/** One row: as it is stored, and as it is going to be. Either is absent if there is no such row. */
export class TrackedRow {
  stored: Row | undefined;
  row: Row | undefined;
  /** The record that last gave it values. */
  writer: object | undefined;
  isDeleted = false;

  constructor(
    readonly table: StoredTable,
    /** Holds the key's fields, and maybe others. */
    readonly key: Row,
  ) {}

  /** Creates the row, or sets the values that differ. Says whether anything did. */
  put(values: Row, insertOnly?: ReadonlySet<string>): boolean {
    if (!this.row) {
      this.row = values;
      return true;
    }
    const before = this.row;
    for (const { name } of this.table.fields) {
      const value = values[name];
      if (value === undefined || sameValue(value, before[name]) || insertOnly?.has(name)) continue;
      if (this.row === before) this.row = { ...before };
      this.row[name] = value;
    }
    return this.row !== before;
  }

  isModified(): boolean {
    return !this.stored || changedFields(this).length > 0;
  }

  /** Sets values if the row exists. */
  patch(values: Row): boolean {
    return this.row !== undefined && this.put(values);
  }

  /** Records that the store no longer has the row, with these values or else by removing it. */
  markDeleted(mark?: Row): boolean {
    const changed = mark ? this.patch(mark) : this.row !== undefined;
    if (!mark) this.row = undefined;
    this.isDeleted ||= changed;
    return changed;
  }
}

interface TrackedTable {
  readonly table: StoredTable;
  readonly byKey: Map<string, TrackedRow>;
  unread: Row[];
}

/**
 * The rows that a page touches. They are read with one query for each table, changed in memory,
 * and only what differs is written. Comparing with the rows themselves is what repairs one that was
 * changed or removed by hand.
 */
export class ChangeSet {
  readonly #tables = new Map<string, TrackedTable>();

  constructor(
    private readonly store: RowStore,
    tables: TablesByName,
  ) {
    for (const [name, table] of tables) {
      this.#tables.set(name, { table, byKey: new Map(), unread: [] });
    }
  }

  has(table: string): boolean {
    return this.#tables.has(table);
  }

  /** The row with this key. Its contents are there after the next `read`. */
  row(table: string, key: Row): TrackedRow {
    const group = this.#tables.get(table);
    if (!group) throw new TypeError(`There is no table ${table}.`);
    const id = keyOf(group.table.key, key);
    let tracked = group.byKey.get(id);
    if (!tracked) {
      tracked = new TrackedRow(group.table, key);
      group.byKey.set(id, tracked);
      group.unread.push(key);
    }
    return tracked;
  }

  async read(): Promise<void> {
    for (const group of this.#tables.values()) {
      const { table, byKey, unread } = group;
      group.unread = [];
      for (const row of await this.store.select(table, table.key, unread)) {
        const tracked = byKey.get(keyOf(table.key, row));
        if (tracked) tracked.stored = tracked.row = row;
      }
    }
  }

  /** Removes children before their parents, then writes parents before their children. */
  async write(tally: Tally): Promise<void> {
    const rows = this.store;
    const tables = [...this.#tables.values()].filter(({ byKey }) => byKey.size > 0);
    const plans = tables.map((group) => plan(group, tally));
    for (const { table, removed } of plans.toReversed()) await rows.remove(table, removed);
    for (const { table, created, updated } of plans) {
      await rows.update(table, updated);
      await rows.insert(table, created);
    }
  }
}

function plan({ table, byKey }: TrackedTable, tally: Tally) {
  const counts = tally.table(table.name);
  const created: Row[] = [];
  const updated: Row[] = [];
  const removed: Row[] = [];
  for (const tracked of byKey.values()) {
    const { stored, row } = tracked;
    const fields = stored && row && stored !== row ? changedFields(tracked) : [];
    if (row && !stored) created.push(row);
    else if (stored && !row) removed.push(stored);
    else if (row && fields.length > 0) updated.push(pick(row, [...table.key, ...fields]));
    else {
      if (row && tracked.writer) counts.unchanged++;
      continue;
    }
    const kind = kindOf(tracked);
    counts[kind]++;
    tally.changes.push({ kind, table, before: stored, after: row, fields });
  }
  return { table, created, updated, removed };
}

function kindOf({ stored, isDeleted }: TrackedRow): Change['kind'] {
  if (!stored) return 'created';
  return isDeleted ? 'deleted' : 'updated';
}

function changedFields({ table, stored, row }: TrackedRow): string[] {
  return table.fields
    .map(({ name }) => name)
    .filter((name) => row && !sameValue(stored?.[name] ?? null, row[name] ?? null));
}

export function pick(row: Row, names: readonly string[]): Row {
  return Object.fromEntries(names.map((name) => [name, row[name]]));
}
