import { type ChangedRow, keyOf } from '@shelfsync/database';
import type { Table } from '@shelfsync/mapping';
import {
  type Batch,
  type ChangeSet,
  DELETED,
  type Edit,
  isSound,
  type ReadingContext,
  type TableRules,
} from '@shelfsync/sync';
import { isStreamTable, STOCK } from '@shelfsync/tables';
import { bearsOnLinks, linkOf, selectDistinct, variantsBy } from './variant-links.ts';

const VARIANT_ID = ['connection', 'external_id'];

/** A record is one variant's stock at one location. Its row names the variant's item. */
export const stockRules: TableRules = {
  noun: 'stock level',
  identify: ({ records }) => records.find(({ node }) => !node.parent && isStock(node.table)),
  manages: isStock,
  begin: (batch) => ({
    async assignKeys() {},
    resolveOwnership: () => linkStock(batch),
    finish: async () => [],
  }),
  follow: followVariants,
  async markDeleted({ connection, tables }, changes, entries) {
    if (!isStock(tables.get(STOCK))) return [];
    return entries
      .filter(({ kind }) => kind === STOCK)
      .map(({ id }) => {
        const [external_id, location_id] = JSON.parse(id) as string[];
        const row = changes.row(STOCK, { connection, external_id, location_id });
        return () => row.markDeleted(DELETED);
      });
  },
};

function isStock(table: Table | undefined): table is Table {
  return table?.name === STOCK && isStreamTable(table);
}

async function linkStock({ context, mapping, records }: Batch): Promise<void> {
  if (!mapping.nodes.some(({ table }) => isStock(table))) return;
  const rows = records
    .filter(isSound)
    .flatMap(({ unit }) => unit.records.filter(({ node }) => isStock(node.table)))
    .map(({ values }) => values)
    .filter(({ item_no }) => !item_no);
  const variantsOf = await variantsBy(context, VARIANT_ID, rows);
  for (const row of rows) Object.assign(row, linkOf(variantsOf(row)[0]));
}

/**
 * A deleted variant's stock goes with it at once. Otherwise it would count beside that of the
 * variant which takes over its item, until the next scan of the stock.
 */
async function followVariants(
  context: ReadingContext,
  changes: ChangeSet,
  written: readonly ChangedRow[],
): Promise<Edit[]> {
  const table = context.tables.get(STOCK);
  if (!isStock(table)) return [];
  const changed = written.filter(bearsOnLinks).flatMap(({ after }) => (after ? [after] : []));
  const variants = new Map(changed.map((variant) => [keyOf(VARIANT_ID, variant), variant]));
  return (await selectDistinct(context, table, VARIANT_ID, changed)).map((stock) => {
    const variant = variants.get(keyOf(VARIANT_ID, stock));
    const row = changes.row(STOCK, stock);
    return () => {
      const hasMoved = row.patch(linkOf(variant));
      return (variant?.sync_status === 'deleted' && row.markDeleted(DELETED)) || hasMoved;
    };
  });
}
