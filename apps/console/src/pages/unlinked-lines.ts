import { counted, shortened } from '@shelfsync/output';
import { listUnlinkedLines, type UnlinkedLine } from '@shelfsync/sales';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import type { Handler } from '../request.ts';
import { code, emptyState, muted, pager, pastTheEnd } from '../views/components.ts';
import { orderLink, orderTabs } from '../views/orders.ts';
import { type Column, table } from '../views/table.ts';
import { storedValue } from '../views/value.ts';

const PATH = '/orders/unlinked';
const TITLE = 'Lines without an item';
const PAGE_SIZE = 50;

const COLUMNS: readonly Column<UnlinkedLine>[] = [
  {
    heading: 'Order',
    cell: ({ header, line }) => (header ? orderLink(header) : String(line.order_id)),
  },
  { heading: 'Store', cell: ({ line }) => storedValue(line.connection), look: 'minor' },
  {
    heading: 'Description',
    cell: ({ line }) => shortened(String(line.description ?? ''), 160),
    look: 'prose',
  },
  {
    heading: 'SKU',
    cell: ({ line }) => (line.sku ? code(String(line.sku)) : muted('none')),
    look: 'minor',
  },
  { heading: 'Quantity', cell: ({ line }) => storedValue(line.quantity), look: 'number minor' },
  { heading: 'Why', cell: reasonOf, look: 'prose' },
];

export const unlinkedLinesPage: Handler = async (request, { database }) => {
  const connection = request.text('connection');
  const paging = request.paging(PAGE_SIZE);
  const { total, entries } = await listUnlinkedLines(database, { ...paging, connection });
  const nothing =
    paging.number > 1
      ? pastTheEnd(linkTo(PATH, { connection }))
      : emptyState('Every line has its item', 'Shipping, fees, tips and gift cards need none.');
  const list = [table(TITLE, COLUMNS, entries), pager(PATH, { connection }, paging, total)];
  return {
    title: TITLE,
    section: 'Orders',
    lead: `${counted(total, 'line')}. Each is linked as soon as its item is synced.`,
    body: [
      orderTabs('unlinked', connection),
      html`<div class="card">${entries.length > 0 ? list : nothing}</div>`,
    ],
  };
};

function reasonOf({ line }: UnlinkedLine): string {
  if (line.variant_id) return `Variant ${line.variant_id} has not been synced`;
  return line.sku
    ? 'No item, or more than one, has its SKU'
    : 'A custom line, or its product was deleted';
}
