import type { ItemList, ItemPage, ListedItem } from '@shelfsync/items';
import { counted, shortened, withCommas } from '@shelfsync/output';
import { html } from 'hono/html';
import { choicesOf, filterForm, filterOf, type ItemChoices } from '../item-filter.ts';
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
  timeAgo,
} from '../views/components.ts';
import { itemBadge } from '../views/item-badge.ts';
import { type Column, table } from '../views/table.ts';
import { decimalValue } from '../views/value.ts';
import { variantsTable } from '../views/variants.ts';

const PAGE_SIZE = 50;
const VARIANTS_LISTED = 12;

const COLUMNS: readonly Column<ListedItem>[] = [
  { heading: 'No', cell: ({ item }) => link(itemLink(item.no), code(item.no)), look: 'no bare' },
  { heading: 'Description', cell: (it) => [descriptionOf(it), variantsOf(it)], look: 'prose bare' },
  { heading: 'Stores', cell: storesOf, look: 'minor' },
  { heading: 'Unit price', cell: ({ item }) => decimalValue(item.unit_price), look: 'number' },
  { heading: 'Stock', cell: stockOf, look: 'number' },
  { heading: 'State', cell: ({ item }) => itemBadge(item) },
];

const CHANGED: Column<ListedItem> = {
  heading: 'Changed',
  cell: ({ changedAt }) => (changedAt ? timeAgo(changedAt) : muted('Not lately')),
};

export function itemsPage(list: ItemList): Handler {
  return async (request, { connections }) => {
    const choices = choicesOf(request);
    const paging = request.paging(PAGE_SIZE);
    const { limit, offset } = paging;
    const found = await list.page({ ...filterOf(choices), limit, offset });
    const count = counted(found.total, 'item');
    return {
      title: 'Items',
      section: 'Items',
      lead: isNarrowed(choices) ? `${count} found` : count,
      actions: found.total > 0 && downloads(choices),
      body: [
        filterForm(
          choices,
          connections.map(({ name }) => name),
        ),
        html`<div class="card">${listView(found, choices, paging)}</div>`,
      ],
    };
  };
}

function isNarrowed({ sort: _, ...narrowing }: ItemChoices): boolean {
  return Object.values(narrowing).some(Boolean);
}

function downloads(choices: ItemChoices): Html {
  const button = (format: string, name: string) =>
    html`<a class="button" href="${linkTo('/items/download', { ...choices, format })}"
      aria-label="Download as ${name}">${name}</a>`;
  return html`<div class="downloads">Download ${button('xlsx', 'Excel')}${button('csv', 'CSV')}</div>`;
}

function listView({ items, total }: ItemPage, choices: ItemChoices, paging: Paging): Content {
  if (items.length > 0) {
    const columns =
      choices.changed || choices.sort === '-changed' ? [...COLUMNS, CHANGED] : COLUMNS;
    return [table('Items', columns, items, 'items'), pager('/items', choices, paging, total)];
  }
  if (paging.number > 1) return pastTheEnd(linkTo('/items', choices));
  if (!isNarrowed(choices)) {
    return emptyState(
      'No items yet',
      html`They appear after the first sync, which you can start on the ${link('/', 'overview')}.`,
    );
  }
  return emptyState(
    choices.q ? `Nothing matches “${choices.q}”` : 'Nothing matches',
    html`Try fewer words or filters. A product that could not be stored is among the ${link('/rejects', 'rejects')}.`,
  );
}

function descriptionOf({ item, links }: ListedItem): Content {
  const description = item.description ?? links[0]?.title;
  return description ? shortened(String(description), 160) : muted('No description');
}

function variantsOf({ item, variants, links }: ListedItem): Content {
  const live = variants.filter(({ sync_status }) => sync_status !== 'deleted');
  if (live.length < 2) return undefined;
  const codes = new Set(live.flatMap(({ variant_code }) => variant_code ?? []));
  const more = live.length - VARIANTS_LISTED;
  return html`<details class="variants">
    <summary>${codes.size > 0 ? counted(codes.size, 'variant') : 'By store'}</summary>
    ${variantsTable(live, links, VARIANTS_LISTED)}
    ${more > 0 && link(itemLink(item.no), `And ${withCommas(more)} more`)}
  </details>`;
}

/** Stores are not added up, since they may well sell from the same shelf. */
function stockOf({ variants }: ListedItem): Content {
  const sums = new Map<string, number>();
  for (const { connection, inventory_quantity: quantity, sync_status } of variants) {
    if (quantity == null || sync_status === 'deleted') continue;
    sums.set(connection, (sums.get(connection) ?? 0) + Number(quantity));
  }
  if (sums.size === 0) return muted('–');
  return [...sums].map(
    ([store, sum]) => html`<div>${sums.size > 1 && muted(`${store} `)}${withCommas(sum)}</div>`,
  );
}

function storesOf({ links }: ListedItem): Content {
  const stores = links.map(({ connection, sync_status }) =>
    sync_status === 'deleted'
      ? html`<s class="tag" title="Deleted in this store">${connection}</s>`
      : html`<span class="tag">${connection}</span>`,
  );
  return stores.length > 0 ? stores : muted('None');
}
