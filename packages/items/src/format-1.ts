import { ledgerTable, withFields } from '@shelfsync/database';
import { isObject, type Row } from '@shelfsync/mapping';
import type { WriteContext } from '@shelfsync/sync';
import { ITEM_EXTENSION, VARIANT_EXTENSION } from '@shelfsync/tables';
import { asCode, HANDLE, SKU, withVariantSkus } from './aliases.ts';
import { ItemLinks } from './item-links.ts';
import type { ProductEntry } from './product.ts';

const BATCH_SIZE = 1000;

/** Format 1 kept no SKUs in the ledger. This takes them from the extension tables, once. */
export async function fillInFormat1(context: WriteContext): Promise<void> {
  const { rows } = context;
  const ids = await rows.find(withFields(ledgerTable, ['isReplaced']), {
    where: { isReplaced: null },
  });
  for (let at = 0; at < ids.length; at += BATCH_SIZE) {
    const links = new ItemLinks(rows, []);
    const stored = await rows.select(ledgerTable, ledgerTable.key, ids.slice(at, at + BATCH_SIZE));
    const entries = stored.map((entry) => links.load(entry));
    const productRow = await readExtensions(context, ITEM_EXTENSION, entries, ({ id }) => [id]);
    const variantRow = await readExtensions(context, VARIANT_EXTENSION, entries, ({ childKeys }) =>
      childKeys.flatMap(({ id }) => id ?? []),
    );

    for (const entry of entries) {
      for (const key of entry.childKeys) {
        const sku = key.sku ?? asCode(variantRow(entry, key.id)?.sku);
        if (sku) key.sku = sku;
      }
      const row = entry.kind === ITEM_EXTENSION ? productRow(entry, entry.id) : undefined;
      const handle = asCode(isObject(row?.attributes) ? row.attributes.handle : undefined);
      // Where a mapping fills neither, the item no is the best there is.
      const sku =
        asCode(row?.sku) ?? (handle || row?.sku === '' ? undefined : asCode(entry.assignedKey));
      const own = [...(sku ? [SKU + sku] : []), ...(handle ? [HANDLE + handle] : [])];
      const aliases = withVariantSkus(
        own,
        entry.childKeys.map((key) => key.sku),
      );
      const state = { aliases, ...(row?.status === 'archived' && { archived: true }) };
      links.update(entry, { isReplaced: false, state: entry.assignedKey === null ? null : state });
    }
    await links.write();
  }
}

async function readExtensions(
  { rows, tables }: WriteContext,
  name: string,
  entries: readonly ProductEntry[],
  idsOf: (entry: ProductEntry) => string[],
): Promise<(entry: ProductEntry, id: string | undefined) => Row | undefined> {
  const table = tables.get(name);
  const keyOf = (connection: unknown, id: unknown) => `${connection}\0${id}`;
  const keys = new Map(
    entries.flatMap((entry) =>
      idsOf(entry).map((id) => [
        keyOf(entry.connection, id),
        { connection: entry.connection, external_id: id },
      ]),
    ),
  );
  const found = table?.key.includes('external_id')
    ? await rows.select(table, ['connection', 'external_id'], [...keys.values()])
    : [];
  const byKey = new Map(found.map((row) => [keyOf(row.connection, row.external_id), row]));
  return ({ connection }, id) => byKey.get(keyOf(connection, id));
}
