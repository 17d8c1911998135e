import { listChangesWithSubjects, listRuns } from '@shelfsync/database';
import { clockTime, counted, streamLabel } from '@shelfsync/output';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { type Handler, PageError } from '../request.ts';
import { changesTable } from '../views/changes.ts';
import { emptyState, link } from '../views/components.ts';
import { changedRowsOf } from '../views/runs.ts';

const PAGE_SIZE = 100;

export const runChangesPage: Handler = async (request, { database }) => {
  const [run] = await listRuns(database, { id: request.number('id') ?? 0 });
  if (!run) {
    throw new PageError(404, 'There is no such run. Old ones are removed after "history.keep".');
  }
  const after = request.number('after');
  const query = { run: run.id, after, limit: PAGE_SIZE };
  const { changes, cursor, more } = await listChangesWithSubjects(database, query);
  const path = `/runs/${run.id}/changes`;
  const count = changedRowsOf(run);
  const none =
    count === 0 ? 'This run changed no row.' : 'Changes are removed after "history.keep".';

  return {
    title: `What run ${run.id} changed`,
    section: 'Runs',
    lead: html`<span>${link(`/runs/${run.id}`, `Run ${run.id}`)} of ${streamLabel(run)}</span>
      <span>${clockTime(run.startedAt)}</span><span>${counted(count, 'row')}</span>`,
    body: html`<div class="card">
      ${changes.length > 0 ? changesTable(changes) : emptyState('No changes', none)}
      ${
        (more || after !== undefined) &&
        html`<nav class="pager" aria-label="Pages"><span></span>
          ${after !== undefined && html`<a class="button" href="${path}">First</a>`}
          ${more && html`<a class="button" rel="next" href="${linkTo(path, { after: cursor })}">Next</a>`}
        </nav>`
      }
    </div>`,
  };
};
