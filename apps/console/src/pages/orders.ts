import { counted } from '@shelfsync/output';
import { type ListedOrder, listOrders } from '@shelfsync/sales';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import type { Handler } from '../request.ts';
import {
  badge,
  type Content,
  code,
  emptyState,
  type Html,
  link,
  pager,
  pastTheEnd,
} from '../views/components.ts';
import {
  inWords,
  moneyWithCurrency,
  orderBadges,
  orderLink,
  orderTabs,
  timeValue,
} from '../views/orders.ts';
import { type Column, table } from '../views/table.ts';

const PAGE_SIZE = 50;
const MAX_SEARCH_LENGTH = 255;

type Filters = Readonly<Record<'connection' | 'status' | 'item' | 'q', string | undefined>>;

const COLUMNS: readonly Column<ListedOrder>[] = [
  { heading: 'Order', cell: ({ header }) => orderLink(header) },
  { heading: 'Store', cell: storeOf, look: 'minor' },
  { heading: 'Placed', cell: ({ header }) => timeValue(header.ordered_at), look: 'minor' },
  { heading: 'Status', cell: statusOf, look: 'prose' },
  { heading: 'Payment', cell: ({ header }) => inWords(header.payment_status), look: 'minor' },
  {
    heading: 'Fulfilment',
    cell: ({ header }) => inWords(header.fulfillment_status),
    look: 'minor',
  },
  {
    heading: 'Total',
    cell: ({ header }) => moneyWithCurrency(header.total, header),
    look: 'number',
  },
];

export const ordersPage: Handler = async (request, { database }) => {
  const filters: Filters = {
    connection: request.text('connection'),
    status: request.text('status'),
    item: request.text('item'),
    q: request.text('q')?.trim().slice(0, MAX_SEARCH_LENGTH),
  };
  const { connection, status, item, q } = filters;
  const paging = request.paging(PAGE_SIZE);
  const { total, entries } = await listOrders(database, {
    ...paging,
    connection,
    status,
    itemNo: item,
    search: q,
  });

  const nothing = paging.number > 1 ? pastTheEnd(linkTo('/orders', filters)) : emptyList(filters);
  const list = [table('Orders', COLUMNS, entries), pager('/orders', filters, paging, total)];
  return {
    title: 'Orders',
    section: 'Orders',
    lead: html`<span>${counted(total, 'order')}${connection && ` in ${connection}`}${item && [' with ', code(item)]}</span>`,
    actions: searchForm(q),
    body: [
      orderTabs(status === 'open' ? 'open' : 'all', connection),
      html`<div class="card">${entries.length > 0 ? list : nothing}</div>`,
    ],
  };
};

function searchForm(search = ''): Html {
  return html`<form class="filters" role="search" action="/orders">
    <label>Order no
      <input type="search" name="q" value="${search}" maxlength="${MAX_SEARCH_LENGTH}"></label>
    <button class="button primary">Search</button>
  </form>`;
}

function emptyList(filters: Filters): Html {
  if (Object.values(filters).some(Boolean)) {
    return emptyState('No order matches', link('/orders', 'Show all orders'));
  }
  return emptyState(
    'No orders yet',
    html`They appear after the first sync of a connection that has ${code('streams: { orders: true }')}.`,
  );
}

function storeOf({ header }: ListedOrder): Html {
  const connection = String(header.connection);
  return html`<a class="tag" href="${linkTo('/orders', { connection })}">${connection}</a>`;
}

function statusOf({ header, linesWithoutItem }: ListedOrder): Content {
  const warning = `${counted(linesWithoutItem, 'line')} without an item`;
  return html`${orderBadges(header)} ${linesWithoutItem > 0 && badge('warn', warning)}`;
}
