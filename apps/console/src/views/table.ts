import { html } from 'hono/html';
import type { Content, Html } from './components.ts';

export interface Column<R> {
  readonly heading: string;
  readonly cell: (row: R) => Content;
  /**
   * Class names: `number` aligns right, and `prose` wraps. On a phone, `minor` is left out and
   * `bare` has no label.
   */
  readonly look?: string;
}

/** On a phone each row becomes a block, whose values have labels unless the table is `stacked`. */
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
    columns.map(
      ({ heading, cell, look }) =>
        html`<td class="${look}" data-label="${heading}">${cell(row)}</td>`,
    );
  return html`<div class="scroller" role="group" aria-label="${label}" tabindex="0">
    <table class="${look}">
      <thead><tr>${headings}</tr></thead>
      <tbody>${rows.map((row) => html`<tr>${cellsOf(row)}</tr>`)}</tbody>
    </table>
  </div>`;
}
