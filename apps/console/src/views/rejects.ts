// How a reject looks in the list and on its own page.
import type { Reject } from '@shelfsync/database';
import type { Problem } from '@shelfsync/mapping';
import { counted, shortened } from '@shelfsync/output';
import { html } from 'hono/html';
import { linkTo, mappingRowLink } from '../links.ts';
import { rejectQuery } from '../reject-id.ts';
import { actionButton, type Html, muted, pathCode, screenReaderOnly } from './components.ts';

export function isProduct({ kind }: Pick<Reject, 'kind'>): boolean {
  return kind === 'item_extension';
}

export function rejectName({ kind, id, path }: Pick<Reject, 'kind' | 'id' | 'path'>): string {
  if (kind === '') return `Record at ${path}`;
  return `${isProduct({ kind }) ? 'Product' : kind} ${shortened(id, 40)}`;
}

export function retryButton(reject: Reject, look: 'primary' | '' = ''): Html {
  const action = linkTo('/reject/retry', rejectQuery(reject));
  return actionButton(
    action,
    ['Retry', screenReaderOnly(`${rejectName(reject)} of ${reject.connection}`)],
    look,
  );
}

export function problemList(reject: Reject, max: number): Html {
  const { problems } = reject;
  const more = problems.length - max;
  return html`<ul class="problems">
    ${problems.slice(0, max).map((problem) => problemView(reject, problem))}
    ${more > 0 && html`<li>${muted(`And ${counted(more, 'more problem')}.`)}</li>`}
  </ul>`;
}

function problemView({ connection, mapping }: Reject, problem: Problem): Html {
  const { reason, sequence, file, source, path } = problem;
  const row =
    sequence !== undefined &&
    html`<a class="sequence" href="${mappingRowLink(connection, mapping, { sequence, file })}"
      title="Show this mapping row">${sequence}</a>`;
  return html`<li>${reason}<div class="filler">${row}${pathCode(source ?? path)}</div></li>`;
}
