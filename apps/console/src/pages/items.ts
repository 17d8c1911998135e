import { type ItemList, type ListedItem, listItems } from '@shelfsync/items';
import { counted, shortened } from '@shelfsync/output';
import { html } from 'hono/html';
import { itemLink, linkTo } from '../links.ts';
import type { Handler } from '../request.ts';
import {
  type Content,
  code,
  emptyState,
  type Html,
  link,
  muted,
  type Paging,
  pager,
  pastTheEnd,
} from '../views/components.ts';
import { itemBadge } from '../views/item-badge.ts';
import { type Column, table } from '../views/table.ts';
import { decimalValue } from '../views/value.ts';

const PAGE_SIZE = 50;
const MAX_SEARCH_LENGTH = 255;

const COLUMNS: readonly Column<ListedItem>[] = [
  { heading: 'No', cell: ({ item }) => link(itemLink(item.no), code(String(item.no))), look: 'no' },
  { heading: 'Description', cell: descriptionOf, look: 'prose' },
  { heading: 'Stores', cell: storesOf, look: 'minor' },
  {
    heading: 'Unit price',
    cell: ({ item }) => decimalValue(item.unit_price),
    look: 'number minor',
  },
  { heading: 'State', cell: ({ item }) => itemBadge(item), look: 'minor' },
];

export const itemsPage: Handler = async (request, { database }) => {
  const search = request.text('q')?.trim().slice(0, MAX_SEARCH_LENGTH) ?? '';
  const paging = request.paging(PAGE_SIZE);
  const found = await listItems(database, { search, limit: paging.limit, offset: paging.offset });
  const count = counted(found.total, 'item');
  return {
    title: 'Items',
    section: 'Items',
    lead: search ? `${count} found` : count,
    actions: searchForm(search),
    body: html`<div class="card">${listView(found, search, paging)}</div>`,
  };
};

function searchForm(search: string): Html {
  return html`<form class="search" role="search" action="/items">
    <input type="search" name="q" value="${search}" maxlength="${MAX_SEARCH_LENGTH}"
      aria-label="No, SKU or title" placeholder="No, SKU or title">
    <button class="button primary">Search</button>
  </form>`;
}

function listView({ items, total }: ItemList, search: string, paging: Paging): Content {
  if (items.length > 0) {
    return [table('Items', COLUMNS, items), pager('/items', { q: search }, paging, total)];
  }
  if (paging.number > 1) return pastTheEnd(linkTo('/items', { q: search }));
  if (!search) {
    return emptyState(
      'No items yet',
      html`They appear after the first sync, which you can start on the ${link('/', 'overview')}.`,
    );
  }
  return emptyState(
    `Nothing matches “${search}”`,
    html`Try fewer words. A product that could not be stored is among the ${link('/rejects', 'rejects')}.`,
  );
}

function descriptionOf({ item, links }: ListedItem): Content {
  const description = item.description ?? links[0]?.title;
  return description ? shortened(String(description), 160) : muted('No description');
}

function storesOf({ links }: ListedItem): Content {
  const stores = links.map(({ connection, sync_status }) =>
    sync_status === 'deleted'
      ? html`<s class="tag" title="Deleted in this store">${String(connection)}</s>`
      : html`<span class="tag">${String(connection)}</span>`,
  );
  return stores.length > 0 ? stores : muted('None');
}
