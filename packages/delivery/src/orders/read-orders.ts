import { type Delivery, keyOf, type Reader, type StoredTable } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { ITEM, VARIANT } from '@shelfsync/tables';
import type { OrderPolicy, OutgoingLine } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { idText, isDeleted, type RowId, rowIdOf } from '../rows.ts';
import type { StoreOrder } from './facts.ts';

/** Stands for an id in a dry run, which has created no item. */
const FUTURE_ID = '(new)';

/** Reads headers again with their lines, at one moment, so that a sync cannot come between them. */
export function readOrders(
  run: DeliveryRun,
  [headerTable, lineTable]: readonly [StoredTable, StoredTable],
  keys: readonly Row[],
): Promise<StoreOrder[]> {
  const read = async (reader: Reader) => {
    const headers = await reader.select(headerTable, headerTable.key, keys);
    const by = ['connection', 'order_id'];
    const lineKeyOf = ({ connection = null, external_id = null }: Row) => ({
      connection,
      order_id: external_id,
    });
    const orders = new Map(
      headers.map((header) => [keyOf(by, lineKeyOf(header)), { header, lines: [] as Row[] }]),
    );
    const lines = await reader.select(lineTable, by, headers.map(lineKeyOf));
    for (const line of lines.sort((a, b) => Number(a.line_no) - Number(b.line_no))) {
      if (!isDeleted(line)) orders.get(keyOf(by, line))?.lines.push(line);
    }
    return keys.flatMap((key) => orders.get(keyOf(by, lineKeyOf(key))) ?? []);
  };
  return run.isReadOnly ? read(run.database) : run.database.transaction(read);
}

export interface ResolvedLines {
  readonly lines: readonly OutgoingLine[];
  /** Why the order cannot be sent yet. */
  readonly obstacles: readonly string[];
  /** What its items were last sent. A change there may end a refusal, as when one is unblocked. */
  readonly items: readonly unknown[];
}

/** Gives a function that finds the destination's item and variant for each line of these orders. */
export async function lineResolver(
  run: DeliveryRun,
  policy: OrderPolicy,
  orders: readonly StoreOrder[],
): Promise<(order: StoreOrder) => ResolvedLines> {
  const sets = run.destination.type.entitySets(run.destination.settings);
  const rows = orders.flatMap(({ lines }) => lines);
  const lookUp = async (table: string, idOf: (line: Row) => RowId) => {
    const set = sets.find((it) => it.table === table);
    const states = await run.recall(set?.name ?? '', rows.map(idOf));
    return (line: Row) => states.get(idText(idOf(line)));
  };
  const itemOf = await lookUp(ITEM, (line) => rowIdOf(['no'], { no: line.item_no ?? null }));
  const variantOf = await lookUp(VARIANT, (line) =>
    rowIdOf(['item_no', 'code'], { ...line, code: line.variant_code ?? null }),
  );

  return (order) => {
    const obstacles: string[] = [];
    const items: unknown[] = [];
    const idOf = (state: Delivery | undefined, what: string) => {
      items.push(state?.remoteId, state?.sent);
      if (state?.remoteId) return state.remoteId;
      if (!run.options.dryRun || state?.refused)
        obstacles.push(`It waits for ${what} to be delivered.`);
      return FUTURE_ID;
    };
    const lines = order.lines.map((row): OutgoingLine => {
      const { type, item_no, variant_code, line_no, sku } = row;
      if (type !== 'item' || (Number(row.quantity) === 0 && Number(row.amount) === 0))
        return { row };
      if (item_no) {
        const itemId = idOf(itemOf(row), `item ${item_no}`);
        const variant = `variant ${variant_code} of item ${item_no}`;
        return { row, itemId, variantId: variant_code ? idOf(variantOf(row), variant) : undefined };
      }
      if (!policy.takesUnknownItems) {
        obstacles.push(
          `Line ${line_no}${sku ? ` (SKU ${sku})` : ''} has no item. Sync its product, or set orders.accounts.unknownItem.`,
        );
      }
      return { row };
    });
    if (lines.length === 0) obstacles.push('It has no lines.');
    return { lines, obstacles: [...new Set(obstacles)], items };
  };
}
