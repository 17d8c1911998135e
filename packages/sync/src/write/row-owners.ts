// Which record gave which row, for the rows that no table rules manage.
import { keyOf, RECORD_ID, type RecordId, type RowOwner, rowOwnerTable } from '@shelfsync/database';
import type { Row, Table } from '@shelfsync/mapping';
import type { WriteContext } from '../rules.ts';
import { type ChangeSet, DELETED, type Edit, type TrackedRow } from './change-set.ts';

const ROW_ID = ['tableName', 'rowKey'] as const;

/** How a table shows that the store no longer has a row, if it does. */
export function markOf(context: WriteContext, table: Table): Row | undefined {
  if (table.fields.some(({ name }) => name === 'sync_status')) return DELETED;
  const blocked = blockedFieldOf(context, table);
  return blocked ? { [blocked]: true } : undefined;
}

export function blockedFieldOf({ rules }: WriteContext, table: Table): string | undefined {
  return rules.map((it) => it.blockedFieldOf?.(table)).find(Boolean);
}

/** Several records may give one row, which stays until the last of them releases it. */
export class RowOwners {
  readonly #byRecord = new Map<string, Map<string, RowOwner>>();
  readonly #renewed = new Set<RowOwner>();
  readonly #changed = new Set<RowOwner>();
  readonly #ended = new Set<RowOwner>();

  constructor(private readonly context: WriteContext) {}

  async read(records: readonly RecordId[]): Promise<void> {
    for (const owner of await this.context.rows.select(rowOwnerTable, RECORD_ID, records)) {
      this.#of(owner).set(keyOf(ROW_ID, owner), owner);
    }
  }

  /** Which of these rows the connection has ever owned. */
  async owned(rows: readonly TrackedRow[]): Promise<(row: TrackedRow) => boolean> {
    const owners = await this.#on(rows.map(rowIdOf));
    const ours = owners.filter(({ connection }) => connection === this.context.connection);
    const keys = new Set(ours.map((owner) => keyOf(ROW_ID, owner)));
    return (row) => keys.has(keyOf(ROW_ID, rowIdOf(row)));
  }

  /** Says whether the record had given the row up, and now has it back. */
  renew({ connection, id, kind }: RecordId, row: TrackedRow): boolean {
    const fresh: RowOwner = { connection, id, kind, ...rowIdOf(row), gone: false };
    const owners = this.#of(fresh);
    const owner = owners.get(keyOf(ROW_ID, fresh)) ?? fresh;
    const { gone } = owner;
    if (gone || owner === fresh) this.#changed.add(owner);
    owner.gone = false;
    owners.set(keyOf(ROW_ID, owner), owner);
    this.#renewed.add(owner);
    return gone;
  }

  /**
   * Releases a record's rows that were not renewed, in the tables that `applies` picks. A row in
   * a table without a mark is removed if `erase` is set, and is otherwise left as it is.
   */
  release(record: RecordId, applies: (table: string) => boolean, erase: boolean): RowOwner[] {
    return [...this.#of(record).values()].filter((owner) => {
      const table = this.context.tables.get(owner.tableName);
      if (!table || this.#renewed.has(owner) || !applies(table.name)) return false;
      const ends = erase && !markOf(this.context, table);
      if (owner.gone && !ends) return false;
      owner.gone = true;
      (ends ? this.#ended : this.#changed).add(owner);
      return true;
    });
  }

  async write(): Promise<void> {
    await this.context.rows.remove(rowOwnerTable, [...this.#ended]);
    await this.context.rows.upsert(rowOwnerTable, [...this.#changed]);
  }

  /** After `write`: the edits that end the released rows which have no other owner. */
  async lastOwnerEdits(
    changes: ChangeSet,
    released: readonly RowOwner[],
  ): Promise<Map<RowOwner, Edit>> {
    const live = (await this.#on(released)).filter(({ gone }) => !gone);
    const held = new Set(live.map((owner) => this.#rowOf(owner)));
    const edits = new Map<RowOwner, Edit>();
    for (const owner of released) {
      if (held.has(this.#rowOf(owner))) continue;
      const key = { connection: owner.connection, ...(JSON.parse(owner.rowKey) as Row) };
      const row = changes.row(owner.tableName, key);
      const mark = markOf(this.context, row.table);
      if (mark || this.#ended.has(owner)) edits.set(owner, () => row.markDeleted(mark));
    }
    return edits;
  }

  #of(record: RecordId): Map<string, RowOwner> {
    const owners = this.#byRecord.get(keyOf(RECORD_ID, record)) ?? new Map<string, RowOwner>();
    this.#byRecord.set(keyOf(RECORD_ID, record), owners);
    return owners;
  }

  #on(rowIds: readonly Pick<RowOwner, 'tableName' | 'rowKey'>[]): Promise<RowOwner[]> {
    const distinct = new Map(rowIds.map((rowId) => [keyOf(ROW_ID, rowId), rowId]));
    return this.context.rows.select(rowOwnerTable, ROW_ID, [...distinct.values()]);
  }

  /** Where the connection is part of the key, each connection's rows are its own. */
  #rowOf(owner: RowOwner): string {
    const isPrivate = this.context.tables.get(owner.tableName)?.key.includes('connection');
    return keyOf(isPrivate ? [...ROW_ID, 'connection'] : ROW_ID, owner);
  }
}

function rowIdOf({ table, key }: TrackedRow): Pick<RowOwner, 'tableName' | 'rowKey'> {
  const names = table.key.filter((name) => name !== 'connection').sort();
  return { tableName: table.name, rowKey: JSON.stringify(key, names) };
}
