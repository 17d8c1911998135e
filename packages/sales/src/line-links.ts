// Which item a line is for: that of its variant's id, and only failing that, that of its SKU.
import { type ChangedRow, keyOf } from '@shelfsync/database';
import { bearsOnLinks, LINK, linkOf, selectDistinct, variantsBy } from '@shelfsync/items';
import type { Row } from '@shelfsync/mapping';
import type { ChangeSet, Edit, ReadingContext } from '@shelfsync/sync';
import { SALES_LINE } from '@shelfsync/tables';
import { is } from './order.ts';

/** Gives the `item_no` and `variant_code` of each of these lines. */
export async function findItems(
  context: ReadingContext,
  lines: readonly Row[],
): Promise<(line: Row) => Row> {
  const idOf = ({ connection, variant_id }: Row) => ({ connection, external_id: variant_id });
  const byId = await variantsBy(context, ['connection', 'external_id'], lines.map(idOf));
  const others = lines.filter((line) => byId(idOf(line)).length === 0);
  // No index has the SKU. Without the connection, each database reads the table once for all keys.
  const bySku = await variantsBy(context, ['sku'], others);

  return (line) => {
    const own = byId(idOf(line));
    const named = bySku(line).filter(({ connection }) => connection === line.connection);
    const live = named.filter(({ sync_status }) => sync_status !== 'deleted');
    const [first, ...rest] = [own, live, named].find(({ length }) => length > 0) ?? [];
    const isPlain = rest.every((other) => keyOf(LINK, other) === keyOf(LINK, linkOf(first)));
    return linkOf(isPlain ? first : undefined);
  };
}

/** Links again the lines that name a variant which has arrived, moved, gone or changed its SKU. */
export async function relinkLines(
  context: ReadingContext,
  changes: ChangeSet,
  written: readonly ChangedRow[],
): Promise<Edit[]> {
  const table = context.tables.get(SALES_LINE);
  if (!is(table, SALES_LINE)) return [];
  const keys = written
    .filter(bearsOnLinks)
    .flatMap(({ before, after }) => [before ?? [], after ?? []].flat())
    .map(({ connection, external_id, sku }) => ({ connection, variant_id: external_id, sku }));
  const lines = [
    ...(await selectDistinct(context, table, ['connection', 'variant_id'], keys)),
    ...(await selectDistinct(context, table, ['connection', 'sku'], keys)),
  ];
  const itemOf = await findItems(context, lines);
  return lines
    .filter((line) => keyOf(LINK, line) !== keyOf(LINK, itemOf(line)))
    .map((line) => {
      const row = changes.row(SALES_LINE, line);
      return () => row.patch(itemOf(line));
    });
}
