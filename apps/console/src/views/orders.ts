// The pieces that the order pages share.
import type { Json, Row } from '@shelfsync/mapping';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import {
  badge,
  type Content,
  type Html,
  link,
  muted,
  type Tone,
  tabs,
  timeAgo,
} from './components.ts';
import { storedValue } from './value.ts';

const STATUS_TONES: Readonly<Record<string, Tone>> = { open: 'busy', closed: 'good' };

export function orderLink({ connection, external_id, no }: Row): Html {
  const href = linkTo('/order', { connection: String(connection), id: String(external_id) });
  return link(href, String(no || external_id));
}

export function orderBadges({ status, is_test, sync_status }: Row): Html {
  const state =
    sync_status === 'deleted'
      ? badge('plain', 'Deleted in the store')
      : status && badge(STATUS_TONES[String(status)] ?? 'plain', inWords(status));
  return html`${state} ${is_test === true && badge('warn', 'Test')}`;
}

/** `partially_refunded` reads "Partially refunded". */
export function inWords(status: Json | undefined): string {
  const text = String(status ?? '').replaceAll('_', ' ');
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** With at least the places that its currency has, and never rounded. */
export function moneyValue(amount: Json | undefined, { currency }: Row): Content {
  if (typeof amount !== 'number') return storedValue(amount);
  const style =
    /^[A-Z]{3}$/.test(String(currency)) &&
    ({ style: 'currency', currency: String(currency) } as const);
  const { minimumFractionDigits } = new Intl.NumberFormat('en', style || {}).resolvedOptions();
  return amount.toLocaleString('en', { minimumFractionDigits, maximumFractionDigits: 20 });
}

export function moneyWithCurrency(amount: Json | undefined, header: Row): Content {
  return [
    moneyValue(amount, header),
    typeof header.currency === 'string' && muted(` ${header.currency}`),
  ];
}

export function timeValue(time: Json | undefined): Content {
  return typeof time === 'string' && timeAgo(time);
}

export function orderTabs(
  current: 'all' | 'open' | 'unlinked',
  connection: string | undefined,
): Html {
  return tabs('Orders', [
    { label: 'All orders', href: linkTo('/orders', { connection }), isCurrent: current === 'all' },
    {
      label: 'Open',
      href: linkTo('/orders', { connection, status: 'open' }),
      isCurrent: current === 'open',
    },
    {
      label: 'Lines without an item',
      href: linkTo('/orders/unlinked', { connection }),
      isCurrent: current === 'unlinked',
    },
  ]);
}
