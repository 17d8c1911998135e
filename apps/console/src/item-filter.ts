// The choices that narrow and sort the list of items, as a form and as a filter.
import type { ItemFilter } from '@shelfsync/items';
import { html } from 'hono/html';
import type { PageRequest } from './request.ts';
import type { Html } from './views/components.ts';

/** The query parameters, as they were chosen. */
export type ItemChoices = Readonly<
  Record<'q' | 'connection' | 'state' | 'changed' | 'sort', string | undefined>
>;

/** By the parameter's value: its label, and what it means. */
type Options<T> = Readonly<Record<string, readonly [label: string, meaning: T]>>;

const MAX_SEARCH_LENGTH = 255;
const HOUR_MS = 3_600_000;

const STATES: Options<boolean> = { blocked: ['Blocked', true], open: ['Not blocked', false] };

const AGES_MS: Options<number> = {
  '1h': ['In the last hour', HOUR_MS],
  '24h': ['In the last day', 24 * HOUR_MS],
  '7d': ['In the last week', 7 * 24 * HOUR_MS],
};

const SORTS: Options<Pick<ItemFilter, 'order' | 'descending'>> = {
  '-no': ['No, Z to A', { order: 'no', descending: true }],
  description: ['Description', { order: 'description' }],
  price: ['Lowest price', { order: 'price' }],
  '-price': ['Highest price', { order: 'price', descending: true }],
  '-changed': ['Last changed', { order: 'changed', descending: true }],
};

export function choicesOf(request: PageRequest): ItemChoices {
  const among = (name: string, options: Options<unknown>) =>
    Object.keys(options).find((value) => value === request.text(name));
  return {
    q: request.text('q')?.trim().slice(0, MAX_SEARCH_LENGTH),
    connection: request.text('connection'),
    state: among('state', STATES),
    changed: among('changed', AGES_MS),
    sort: among('sort', SORTS),
  };
}

export function filterOf({ q, connection, state, changed, sort }: ItemChoices): ItemFilter {
  const ageMs = AGES_MS[changed ?? '']?.[1];
  return {
    search: q,
    connection,
    blocked: STATES[state ?? '']?.[1],
    changedSince: ageMs === undefined ? undefined : new Date(Date.now() - ageMs).toISOString(),
    ...SORTS[sort ?? '']?.[1],
  };
}

export function filterForm(choices: ItemChoices, connections: readonly string[]): Html {
  function select(name: keyof ItemChoices, label: string, none: string, options: Options<unknown>) {
    const all = Object.entries(options).map(
      ([value, [text]]) =>
        html`<option value="${value}" ${value === choices[name] && 'selected'}>${text}</option>`,
    );
    return html`<label>${label}<select name="${name}"><option value="">${none}</option>${all}</select></label>`;
  }
  const names = choices.connection ? [...connections, choices.connection] : connections;
  const stores: Options<string> = Object.fromEntries(names.map((name) => [name, [name, name]]));
  return html`<form class="filters" role="search" action="/items">
    <label>No, SKU or title, or a barcode
      <input type="search" name="q" value="${choices.q}" maxlength="${MAX_SEARCH_LENGTH}"></label>
    ${select('connection', 'Store', 'Any', stores)}
    ${select('state', 'State', 'Any', STATES)}
    ${select('changed', 'Changed', 'At any time', AGES_MS)}
    ${select('sort', 'Sort by', 'No', SORTS)}
    <button class="button primary">Search</button>
  </form>`;
}
