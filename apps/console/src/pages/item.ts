import { listChangesAbout, RECORD_ID, type RecordId, rejectTable } from '@shelfsync/database';
import {
  findItem,
  ITEM_NO,
  type ProductEntry,
  relatedRows,
  type StoredItem,
  type TableRows,
} from '@shelfsync/items';
import { counted, shortened } from '@shelfsync/output';
import type { Connection } from '@shelfsync/sync';
import { isStreamTable, type RowOf, STOCK } from '@shelfsync/tables';
import { html } from 'hono/html';
import { adminLink, linkTo } from '../links.ts';
import { fieldSourcesOf } from '../provenance.ts';
import { type Handler, PageError } from '../request.ts';
import { connectionNamed, type Services } from '../services.ts';
import { HISTORY_LENGTH, historyCard } from '../views/changes.ts';
import {
  badge,
  type Content,
  card,
  code,
  type Html,
  link,
  muted,
  outsideLink,
} from '../views/components.ts';
import { deliveryCard } from '../views/deliveries.ts';
import { fieldsTable, rowsTable } from '../views/fields.ts';
import { itemBadge } from '../views/item-badge.ts';
import { staleNotice } from '../views/stale-notice.ts';
import { stockCard } from '../views/stock.ts';
import { type Column, table } from '../views/table.ts';
import { decimalValue, storedValue } from '../views/value.ts';
import { variantsTable } from '../views/variants.ts';
import { linkCard } from './link.ts';

type Product = RowOf<'item_extension'>;

/** These are shown store by store. */
const STORE_TABLES = ['item_extension', 'item_variant_extension'];

export const itemPage: Handler = async (request, services) => {
  const no = request.text('no') ?? '';
  const found = await findItem(services.database, no);
  if (!found) throw new PageError(404, `No item has the no “${no}”.`);
  const { item, related, records } = found;
  const rejects = await services.database.select(
    rejectTable,
    RECORD_ID,
    records as readonly RecordId[],
  );
  const owner = ownerOf(records);
  const products = relatedRows(found, 'item_extension');
  const variants = relatedRows(found, 'item_variant_extension');
  const shown = request.number('history') ?? HISTORY_LENGTH;
  const history = await listChangesAbout(
    services.database,
    { field: ITEM_NO, value: no },
    shown + 1,
  );
  const stock = [...related.values()].find(
    ({ table }) => table.name === STOCK && isStreamTable(table),
  );
  const others = [...related.values()].filter(
    ({ table, rows }) =>
      rows.length > 0 && table !== stock?.table && !STORE_TABLES.includes(table.name),
  );
  const hasOrders = services.connections.some(({ mappings }) => mappings.has('orders'));

  return {
    title: shortened(String(item.description || no), 160),
    section: 'Items',
    lead: html`${itemBadge(item)} <span>${code(no)}</span> ${link('#history', 'History')} ${hasOrders && link(linkTo('/orders', { item: no }), 'Orders')}`,
    body: [
      rejects.map(staleNotice),
      products.length > 0 && storesCard(products, services),
      await deliveryCard(services, 'item', { no }),
      card(
        'Item',
        fieldsTable(found.table, item, connectionNamed(services, owner)),
        owner ? `Written by ${owner}` : 'No connection created it, so none writes its fields',
      ),
      others.map((rows) => relatedCard(rows, writersOf(rows, records, services))),
      variants.length > 0 && card('Price and stock', variantsTable(variants, products)),
      stock && stockCard(stock.rows),
      historyCard(no, history, shown),
      products.map((product) => productCard(product, found, services)),
      linkCard(records, services),
    ],
  };
};

/** Only the connection that created an item writes its fields. */
function ownerOf(records: readonly ProductEntry[]): string | undefined {
  const owners = records.filter(({ isOwner }) => isOwner);
  return (owners.find(({ deleted }) => !deleted) ?? owners[0])?.connection;
}

function writersOf(
  { table }: TableRows,
  records: readonly ProductEntry[],
  { connections }: Services,
): Connection[] {
  const createdVariant = ({ childKeys }: ProductEntry) =>
    childKeys.some(({ code, linked }) => code !== undefined && !linked);
  const giving = table.name === 'item_variant' ? records.filter(createdVariant) : records;
  return connections.filter(
    (connection) =>
      giving.some((record) => record.connection === connection.name) &&
      table.fields.some(({ name }) => fieldSourcesOf(connection, table.name, name).length > 0),
  );
}

function relatedCard({ table, rows }: TableRows, writers: readonly Connection[]): Html {
  const title = table.name === 'item_variant' ? 'Variants' : table.name;
  return card(title, rowsTable(table, rows, writers), counted(rows.length, 'row'));
}

/** The products that link the item to its stores, side by side. */
function storesCard(products: readonly Product[], services: Services): Html {
  const columns: Column<Product>[] = [
    { heading: 'Connection', cell: ({ connection }) => storedValue(connection) },
    { heading: 'Product', cell: ({ external_id }) => storedValue(external_id), look: 'minor' },
    { heading: 'Title', cell: ({ title }) => storedValue(title), look: 'prose minor' },
    { heading: 'Status', cell: ({ status }) => storedValue(status), look: 'minor' },
    { heading: 'Price', cell: priceView, look: 'number' },
    { heading: 'Link', cell: (product) => storeLink(product, services), look: 'action' },
  ];
  return card('Stores', table('Stores', columns, products));
}

function priceView({ external_price, currency }: Product): Content {
  return [decimalValue(external_price), typeof currency === 'string' && muted(` ${currency}`)];
}

function storeLink({ connection, external_id, sync_status }: Product, services: Services): Content {
  if (sync_status === 'deleted') return badge('plain', 'Deleted in the store');
  const url = adminLink(connectionNamed(services, connection), String(external_id));
  return url && outsideLink(url, 'Open in the store');
}

/** All that one store says of the item and its variants. */
function productCard(product: Product, { related }: StoredItem, services: Services): Html {
  const [products, variants] = STORE_TABLES.map((name) => related.get(name));
  const connection = connectionNamed(services, product.connection);
  const variantRows = variants?.rows.filter((row) => row.connection === product.connection) ?? [];
  return card(
    `In ${product.connection}`,
    [
      products && fieldsTable(products.table, product, connection),
      variants &&
        variantRows.length > 0 && [
          html`<h3 class="subhead">Variants in this store</h3>`,
          rowsTable(variants.table, variantRows, connection ? [connection] : []),
        ],
    ],
    `Product ${product.external_id}`,
  );
}
