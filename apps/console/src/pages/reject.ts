import { ledgerTable, listRuns, type Reject, type Run } from '@shelfsync/database';
import { html } from 'hono/html';
import { adminLink, itemLink, linkTo } from '../links.ts';
import { findReject, type RejectId, rejectIdOf, rejectQuery } from '../reject-id.ts';
import { rejectTitle } from '../reject-title.ts';
import { type Handler, PageError } from '../request.ts';
import { retry } from '../retry.ts';
import { connectionNamed, type Services } from '../services.ts';
import {
  badge,
  type Content,
  card,
  code,
  link,
  notice,
  outsideLink,
  timeAgo,
} from '../views/components.ts';
import type { Page } from '../views/layout.ts';
import { markedPayload } from '../views/payload.ts';
import { isProduct, problemList, rejectName, retryButton } from '../views/rejects.ts';

const PROBLEMS_LISTED = 20;

export const rejectPage: Handler = async (request, services) => {
  const asked = rejectIdOf(request);
  const reject = await findReject(services.database, asked);
  const [retried] = await listRuns(services.database, { id: request.number('retried') ?? 0 });
  if (!reject) return formerRejectPage(asked, retried, services);

  const connection = connectionNamed(services, reject.connection);
  const url = isProduct(reject) && adminLink(connection, reject.id);
  const title = rejectTitle(reject, services);
  const playground = linkTo('/playground', rejectQuery(reject));
  return {
    title: title ?? rejectName(reject),
    section: 'Rejects',
    lead: html`${badge('warn', 'Rejected')}
      <span>${reject.connection}${title && ` · ${rejectName(reject)}`}</span>
      <span>read ${timeAgo(reject.readAt)}, in ${link(`/runs/${reject.runId}`, `run ${reject.runId}`)}</span>`,
    actions: connection && [
      url && outsideLink(url, 'Open in the store', 'button'),
      html`<a class="button" href="${playground}">Try in the playground</a>`,
      retryButton(reject, 'primary'),
    ],
    body: [
      retried && retryNotice(retried),
      card('Reason', problemList(reject, PROBLEMS_LISTED)),
      card(
        'Payload',
        markedPayload(JSON.parse(reject.payload), reject.problems),
        'As it was read, less the other records',
      ),
    ],
  };
};

export const retryReject: Handler = async (request, services) => {
  const asked = rejectIdOf(request);
  const reject = await findReject(services.database, asked);
  const isIt = ({ page, path }: Reject) => page === reject?.page && path === reject.path;
  const run = reject && (await retry(services, reject.connection, isIt));
  return { redirect: linkTo('/reject', { ...rejectQuery(asked), retried: run?.id }) };
};

function retryNotice({ id, error }: Run): Content {
  const run = link(`/runs/${id}`, `Run ${id}`);
  if (error) return notice('bad', 'The retry failed', html`${run}: ${error}`);
  return notice(
    'warn',
    'It is still rejected',
    html`${run} mapped this same payload again. Correct the record in the store and sync, or fix
      the mapping and restart the worker.`,
  );
}

/** A reject leaves the list once it is stored, whether by a retry or by a later sync. */
async function formerRejectPage(
  asked: RejectId,
  retried: Run | undefined,
  { database }: Services,
): Promise<Page> {
  const { connection, kind, id } = asked;
  const record = await database.findOne(ledgerTable, { where: { connection, kind, id } });
  if (!record && !retried) {
    throw new PageError(404, 'There is no such reject. A later sync may have settled it.');
  }
  const no = record?.assignedKey;
  const item = no && html`It is item ${link(itemLink(no), code(no))}. `;
  const others = link('/rejects', 'See the other rejects');
  return {
    title: rejectName(asked),
    section: 'Rejects',
    lead: connection,
    body:
      record && !record.deleted
        ? notice('good', 'It is stored now', [item, others])
        : notice('plain', 'It is no longer among the rejects', [item, others]),
  };
}
