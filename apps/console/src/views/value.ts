import type { Json } from '@shelfsync/mapping';
import { shortened } from '@shelfsync/output';
import { html } from 'hono/html';
import { isWebAddress } from '../links.ts';
import { type Content, muted, outsideLink } from './components.ts';

const MAX_UNFOLDED_LENGTH = 400;

/** A stored value, whatever a store put in it, as text. Only an http or https address is a link. */
export function storedValue(value: Json | undefined): Content {
  if (value === undefined || value === null) return muted('null');
  if (typeof value === 'string') return text(value);
  if (typeof value !== 'object') return String(value);

  const members = Object.entries(value);
  if (members.length === 0) return muted('none');
  if (Array.isArray(value)) {
    return html`<ul class="values">${value.map((item) => html`<li>${storedValue(item)}</li>`)}</ul>`;
  }
  const pairs = members.map(
    ([key, member]) => html`<div><dt>${key}</dt> <dd>${storedValue(member)}</dd></div>`,
  );
  return html`<dl class="values">${pairs}</dl>`;
}

/** A decimal has at least two places, so that a column of prices lines up. */
export function decimalValue(value: Json | undefined): Content {
  if (typeof value !== 'number') return storedValue(value);
  return value.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 20 });
}

function text(value: string): Content {
  if (value === '') return muted('blank');
  if (isWebAddress(value)) return outsideLink(value, value);
  if (value.length <= MAX_UNFOLDED_LENGTH) return value;
  return html`<details class="long"><summary>${shortened(value, 100)}</summary>${value}</details>`;
}
