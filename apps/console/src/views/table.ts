import { html } from 'hono/html';
import type { Content, Html } from './components.ts';

export interface Column<R> {
  readonly heading: string;
  readonly cell: (row: R) => Content;
  /** Class names: `number` aligns right, `prose` wraps, and `minor` is left out on a phone. */
  readonly look?: string;
}

/** On a phone a table scrolls sideways, unless it is `stacked`: then each row becomes a block. */
export function table<R>(
  label: string,
  columns: readonly Column<R>[],
  rows: readonly R[],
  look = '',
): Html {
  const headings = columns.map(
    ({ heading, look }) => html`<th scope="col" class="${look}">${heading}</th>`,
  );
  const cellsOf = (row: R) =>
    columns.map(({ cell, look }) => html`<td class="${look}">${cell(row)}</td>`);
  return html`<div class="scroller" role="group" aria-label="${label}" tabindex="0">
    <table class="${look}">
      <thead><tr>${headings}</tr></thead>
      <tbody>${rows.map((row) => html`<tr>${cellsOf(row)}</tr>`)}</tbody>
    </table>
  </div>`;
}
