import { keyOf, ledgerTable, RECORD_ID } from '@shelfsync/database';
import type { RowReader } from '@shelfsync/sync';
import type { ProductEntry } from './product.ts';

/** Which records, of any connection, hold each item no. */
export class ItemLinks {
  readonly #byItem = new Map<string, ProductEntry[]>();
  readonly #read = new Set<string>();
  readonly #inHand = new Set<string>();

  /** `inHand` are the entries being changed, which stand in for their stored selves. */
  constructor(
    private readonly rows: RowReader,
    inHand: readonly ProductEntry[],
  ) {
    for (const entry of inHand) {
      this.#inHand.add(keyOf(RECORD_ID, entry));
      this.add(entry);
    }
  }

  async read(itemNos: Iterable<string>): Promise<void> {
    const unread = [...new Set(itemNos)].filter((no) => !this.#read.has(no));
    for (const no of unread) this.#read.add(no);
    const keys = unread.map((assignedKey) => ({ assignedKey }));
    for (const entry of await this.rows.select(ledgerTable, ['assignedKey'], keys)) {
      if (!this.#inHand.has(keyOf(RECORD_ID, entry))) this.add(entry as ProductEntry);
    }
  }

  of(itemNo: string): readonly ProductEntry[] {
    return this.#byItem.get(itemNo) ?? [];
  }

  add(entry: ProductEntry): void {
    if (entry.assignedKey !== null)
      this.#byItem.set(entry.assignedKey, [...this.of(entry.assignedKey), entry]);
  }
}
