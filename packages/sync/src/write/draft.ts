import { keyOf, type StoredTable } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { Target } from './row-store.ts';
import { sameValue } from './same-value.ts';
import type { Change, Tally } from './tally.ts';

/** One row: as it is stored, and as it is going to be. Either is absent if there is no such row. */
export class Slot {
  stored: Row | undefined;
  row: Row | undefined;
  /** The record that last gave it values. */
  writer: object | undefined;
  departed = false;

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

  /** Sets values if the row exists. */
  patch(values: Row): boolean {
    return this.row !== undefined && this.put(values);
  }

  /** Records that the store no longer has the row, with these values or else by removing it. */
  depart(mark?: Row): boolean {
    const changed = mark ? this.patch(mark) : this.row !== undefined;
    if (!mark) this.row = undefined;
    this.departed ||= changed;
    return changed;
  }
}

interface Sheet {
  readonly table: StoredTable;
  readonly slots: Map<string, Slot>;
  unread: Row[];
}

/**
 * The rows that a page touches. They are read with one query for each table, changed in memory,
 * and only what differs is written. Comparing with the rows themselves is what repairs one that was
 * changed or removed by hand.
 */
export class Draft {
  readonly #sheets = new Map<string, Sheet>();

  constructor(private readonly target: Target) {
    for (const [name, table] of target.tables) {
      this.#sheets.set(name, { table, slots: new Map(), unread: [] });
    }
  }

  has(table: string): boolean {
    return this.#sheets.has(table);
  }

  /** The row with this key. Its contents are there after the next `read`. */
  slot(table: string, key: Row): Slot {
    const sheet = this.#sheets.get(table);
    if (!sheet) throw new TypeError(`There is no table ${table}.`);
    const id = keyOf(sheet.table.key, key);
    let slot = sheet.slots.get(id);
    if (!slot) {
      slot = new Slot(sheet.table, key);
      sheet.slots.set(id, slot);
      sheet.unread.push(key);
    }
    return slot;
  }

  async read(): Promise<void> {
    for (const sheet of this.#sheets.values()) {
      const { table, slots, unread } = sheet;
      sheet.unread = [];
      for (const row of await this.target.rows.select(table, table.key, unread)) {
        const slot = slots.get(keyOf(table.key, row));
        if (slot) slot.stored = slot.row = row;
      }
    }
  }

  /** Removes children before their parents, then writes parents before their children. */
  async write(tally: Tally): Promise<void> {
    const { rows } = this.target;
    const sheets = [...this.#sheets.values()].filter(({ slots }) => slots.size > 0);
    const plans = sheets.map((sheet) => plan(sheet, tally));
    for (const { table, removed } of plans.toReversed()) await rows.remove(table, removed);
    for (const { table, created, updated } of plans) {
      await rows.update(table, updated);
      await rows.insert(table, created);
    }
    tally.changes.push(() => plans.flatMap(({ changed }) => changed.map(describe)));
  }
}

function plan({ table, slots }: Sheet, tally: Tally) {
  const counts = tally.table(table.name);
  const created: Row[] = [];
  const updated: Row[] = [];
  const removed: Row[] = [];
  const changed: Slot[] = [];
  for (const slot of slots.values()) {
    const { stored, row } = slot;
    const fields = stored && row && stored !== row ? changedFields(slot) : [];
    if (row && !stored) created.push(row);
    else if (stored && !row) removed.push(stored);
    else if (row && fields.length > 0) updated.push(pick(row, [...table.key, ...fields]));
    else {
      if (row && slot.writer) counts.unchanged++;
      continue;
    }
    counts[kindOf(slot)]++;
    changed.push(slot);
  }
  return { table, created, updated, removed, changed };
}

function kindOf({ stored, departed }: Slot): Change['kind'] {
  if (!stored) return 'created';
  return departed ? 'deleted' : 'updated';
}

function changedFields({ table, stored, row }: Slot): string[] {
  return table.fields
    .map(({ name }) => name)
    .filter((name) => row && !sameValue(stored?.[name] ?? null, row[name] ?? null));
}

function describe(slot: Slot): Change {
  const { table, key, stored, row } = slot;
  return {
    kind: kindOf(slot),
    table: table.name,
    key: pick(key, table.key),
    fields: changedFields(slot)
      .filter((field) => !table.key.includes(field))
      .map((field) => ({ field, old: stored?.[field] ?? null, new: row?.[field] ?? null })),
  };
}

export function pick(row: Row, names: readonly string[]): Row {
  return Object.fromEntries(names.map((name) => [name, row[name]]));
}
