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

/** One bad value often feeds several fields, or stands in every variant. */
export function byReason(problems: readonly Problem[]): Map<string, Problem[]> {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems) {
    const group = groups.get(problem.reason) ?? [];
    if (!group.some((other) => placeOf(other) === placeOf(problem))) group.push(problem);
    groups.set(problem.reason, group);
  }
  return groups;
}

/** Each reason once, with the mapping rows that it concerns. */
export function problemList(reject: Reject, max: number): Html {
  const reasons = [...byReason(reject.problems)].map(
    ([reason, problems]) => html`<li>${reason}${problems.map((it) => placeView(reject, it))}</li>`,
  );
  const more = reasons.length - max;
  return html`<ul class="problems">
    ${reasons.slice(0, max)}
    ${more > 0 && html`<li>${muted(`And ${counted(more, 'more reason')}.`)}</li>`}
  </ul>`;
}

/** Rejects with the same reasons in the same places, in the order of each group's first. */
export function groupAlike(rejects: readonly Reject[]): [Reject, ...Reject[]][] {
  const groups = new Map<string, [Reject, ...Reject[]]>();
  for (const reject of rejects) {
    const faults = new Set(reject.problems.map((it) => `${it.reason} ${placeOf(it)}`));
    const key = JSON.stringify([reject.connection, reject.mapping, ...faults]);
    const group = groups.get(key);
    if (group) group.push(reject);
    else groups.set(key, [reject]);
  }
  return [...groups.values()];
}

function placeOf({ file, sequence, source, path }: Problem): string {
  return `${file} ${sequence} ${source ?? path}`;
}

function placeView({ connection, mapping }: Reject, problem: Problem): Html {
  const { sequence, file, source, path } = problem;
  const row =
    sequence !== undefined &&
    html`<a class="sequence" href="${mappingRowLink(connection, mapping, { sequence, file })}"
      title="Show this mapping row">${sequence}</a>`;
  return html`<div class="filler">${row}${pathCode(source ?? path)}</div>`;
}
