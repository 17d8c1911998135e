import { keyOf, type LedgerEntry, ledgerTable, RECORD_ID } from '@shelfsync/database';
import type { RowStore } from './row-store.ts';

/** Which records, of any connection, hold each item no. */
export class Holders {
  readonly #byItem = new Map<string, LedgerEntry[]>();
  readonly #read = new Set<string>();
  readonly #inHand = new Set<string>();

  /** `inHand` are the entries being changed, which stand in for their stored selves. */
  constructor(
    private readonly rows: RowStore,
    inHand: readonly LedgerEntry[],
  ) {
    for (const entry of inHand) {
      this.#inHand.add(keyOf(RECORD_ID, entry));
      this.add(entry);
    }
  }

  async read(itemNos: Iterable<string>): Promise<void> {
    const unread = [...new Set(itemNos)].filter((no) => !this.#read.has(no));
    for (const no of unread) this.#read.add(no);
    const keys = unread.map((itemNo) => ({ itemNo }));
    for (const entry of await this.rows.select(ledgerTable, ['itemNo'], keys)) {
      if (!this.#inHand.has(keyOf(RECORD_ID, entry))) this.add(entry);
    }
  }

  of(itemNo: string): readonly LedgerEntry[] {
    return this.#byItem.get(itemNo) ?? [];
  }

  add(entry: LedgerEntry): void {
    if (entry.itemNo !== null) this.#byItem.set(entry.itemNo, [...this.of(entry.itemNo), entry]);
  }
}
