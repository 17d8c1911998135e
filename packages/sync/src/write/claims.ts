// Rows outside the key rules, such as those of a mapping's own tables, and when they leave.
import { type Claim, claimTable, keyOf, RECORD_ID, type RecordId } from '@shelfsync/database';
import type { Row, Table } from '@shelfsync/mapping';
import { ITEM, isBuiltIn, VARIANT } from '@shelfsync/tables';
import type { Draft, Slot } from './draft.ts';
import type { Target } from './row-store.ts';
import { DELETED, type Step } from './selling.ts';

const ROW_ID = ['tableName', 'rowKey'] as const;

/** How a table shows that the store no longer has a row, if it does. */
export function markOf(table: Table): Row | undefined {
  if (table.fields.some(({ name }) => name === 'sync_status')) return DELETED;
  return isMaster(table) ? { blocked: true } : undefined;
}

export function isMaster(table: Table): boolean {
  return isBuiltIn(table) && (table.name === ITEM || table.name === VARIANT);
}

/** The claims of a batch of records. Several records may give one row, which stays until the last lets go. */
export class Claims {
  readonly #byRecord = new Map<string, Map<string, Claim>>();
  readonly #renewed = new Set<Claim>();
  readonly #changed = new Set<Claim>();
  readonly #ended = new Set<Claim>();

  constructor(private readonly target: Target) {}

  async read(records: readonly RecordId[]): Promise<void> {
    for (const claim of await this.target.rows.select(claimTable, RECORD_ID, records)) {
      this.#of(claim).set(keyOf(ROW_ID, claim), claim);
    }
  }

  /** Which of these rows the connection has ever claimed. */
  async claimed(slots: readonly Slot[]): Promise<(slot: Slot) => boolean> {
    const claims = await this.#on(slots.map(rowIdOf));
    const ours = claims.filter(({ connection }) => connection === this.target.connection);
    const keys = new Set(ours.map((claim) => keyOf(ROW_ID, claim)));
    return (slot) => keys.has(keyOf(ROW_ID, rowIdOf(slot)));
  }

  /** Says whether the record had given the row up, and now has it back. */
  renew({ connection, id, kind }: RecordId, slot: Slot): boolean {
    const fresh: Claim = { connection, id, kind, ...rowIdOf(slot), gone: false };
    const claims = this.#of(fresh);
    const claim = claims.get(keyOf(ROW_ID, fresh)) ?? fresh;
    const { gone } = claim;
    if (gone || claim === fresh) this.#changed.add(claim);
    claim.gone = false;
    claims.set(keyOf(ROW_ID, claim), claim);
    this.#renewed.add(claim);
    return gone;
  }

  /**
   * Gives up a record's claims that were not renewed, in the tables that `applies` picks. A row in
   * a table without a mark is removed if `erase` is set, and is otherwise left as it is.
   */
  release(record: RecordId, applies: (table: string) => boolean, erase: boolean): Claim[] {
    return [...this.#of(record).values()].filter((claim) => {
      const table = this.target.tables.get(claim.tableName);
      if (!table || this.#renewed.has(claim) || !applies(table.name)) return false;
      const ends = erase && !markOf(table);
      if (claim.gone && !ends) return false;
      claim.gone = true;
      (ends ? this.#ended : this.#changed).add(claim);
      return true;
    });
  }

  async write(): Promise<void> {
    await this.target.rows.remove(claimTable, [...this.#ended]);
    await this.target.rows.upsert(claimTable, [...this.#changed]);
  }

  /** After `write`: for each released claim that was its row's last, the step that ends the row. */
  async departures(draft: Draft, released: readonly Claim[]): Promise<Map<Claim, Step>> {
    const live = (await this.#on(released)).filter(({ gone }) => !gone);
    const held = new Set(live.map((claim) => this.#rowOf(claim)));
    const steps = new Map<Claim, Step>();
    for (const claim of released) {
      if (held.has(this.#rowOf(claim))) continue;
      const key = { connection: claim.connection, ...(JSON.parse(claim.rowKey) as Row) };
      const slot = draft.slot(claim.tableName, key);
      const mark = markOf(slot.table);
      if (mark || this.#ended.has(claim)) steps.set(claim, () => slot.depart(mark));
    }
    return steps;
  }

  #of(record: RecordId): Map<string, Claim> {
    const claims = this.#byRecord.get(keyOf(RECORD_ID, record)) ?? new Map<string, Claim>();
    this.#byRecord.set(keyOf(RECORD_ID, record), claims);
    return claims;
  }

  #on(rowIds: readonly Pick<Claim, 'tableName' | 'rowKey'>[]): Promise<Claim[]> {
    const distinct = new Map(rowIds.map((rowId) => [keyOf(ROW_ID, rowId), rowId]));
    return this.target.rows.select(claimTable, ROW_ID, [...distinct.values()]);
  }

  /** Where the connection is part of the key, each connection's rows are its own. */
  #rowOf(claim: Claim): string {
    const isPrivate = this.target.tables.get(claim.tableName)?.key.includes('connection');
    return keyOf(isPrivate ? [...ROW_ID, 'connection'] : ROW_ID, claim);
  }
}

function rowIdOf({ table, key }: Slot): Pick<Claim, 'tableName' | 'rowKey'> {
  const names = table.key.filter((name) => name !== 'connection').sort();
  return { tableName: table.name, rowKey: JSON.stringify(key, names) };
}
