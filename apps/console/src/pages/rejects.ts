import { listRejects, type Reject, rejectTable } from '@shelfsync/database';
import { counted, withCommas } from '@shelfsync/output';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { rejectQuery } from '../reject-id.ts';
import { rejectTitle } from '../reject-title.ts';
import { type Handler, PageError } from '../request.ts';
import { retry } from '../retry.ts';
import { connectionNamed, type Services } from '../services.ts';
import {
  actionButton,
  type Content,
  connectionTabs,
  emptyState,
  type Html,
  link,
  notice,
  pager,
  pastTheEnd,
  timeAgo,
} from '../views/components.ts';
import { groupAlike, problemList, rejectName, retryButton } from '../views/rejects.ts';
import { type Column, table } from '../views/table.ts';
import { deliveryProblemCards, retryDeliveries } from './destinations.ts';

const PAGE_SIZE = 25;
const REASONS_LISTED = 2;

export const rejectsPage: Handler = async (request, services) => {
  const { database, connections } = services;
  const connection = request.text('connection');
  const paging = request.paging(PAGE_SIZE);
  const { limit, offset } = paging;
  const rejects = await listRejects(database, { connection, limit, offset });
  const total = await database.count(rejectTable, { where: { connection } });
  const retried = request.number('retried');

  const list = (): Content => {
    if (total === 0) return emptyState('No rejects', 'Every record that was read is stored.');
    if (rejects.length === 0) return pastTheEnd(linkTo('/rejects', { connection }));
    return [rejectsList(rejects, services), pager('/rejects', { connection }, paging, total)];
  };
  return {
    title: 'Rejects',
    section: 'Rejects',
    lead: 'Records that could not be stored. Correct them in the store, or fix the mapping and retry.',
    actions: [
      connectionTabs('/rejects', connections, connection),
      total > 0 &&
        (connection === undefined || connectionNamed(services, connection)) &&
        actionButton(linkTo('/rejects/retry', { connection }), 'Retry all', 'primary'),
    ],
    body: [
      retried !== undefined && retriedNotice(retried, total),
      html`<div class="card">${list()}</div>`,
      connection === undefined && (await deliveryProblemCards(services)),
    ],
  };
};

/** One connection that cannot be retried does not keep the others from it. */
export const retryAll: Handler = async (request, services) => {
  if (request.text('destination')) return retryDeliveries(request, services);
  const named = request.text('connection');
  if (named !== undefined) return { redirect: `/runs/${(await retry(services, named)).id}` };

  let retried = 0;
  const failures: string[] = [];
  for (const { name: connection } of services.connections) {
    const count = await services.database.count(rejectTable, { where: { connection } });
    if (count === 0) continue;
    const { error } = await retry(services, connection).catch((thrown: unknown) => {
      if (thrown instanceof PageError) return { error: thrown.message };
      throw thrown;
    });
    if (error) failures.push(`${connection}: ${error}`);
    else retried += count;
  }
  if (failures.length === 0) return { redirect: linkTo('/rejects', { retried }) };
  throw new PageError(
    409,
    `Retried ${counted(retried, 'record')}, but not all. ${failures.join(' ')}`,
  );
};

function retriedNotice(retried: number, left: number): Html {
  const title = `Retried ${counted(retried, 'record')}`;
  if (left === 0) return notice('good', title, 'None is left.');
  return notice('warn', title, `Still rejected: ${withCommas(left)}.`);
}

function rejectsList(rejects: readonly Reject[], services: Services): Content {
  const columns: Column<Reject>[] = [
    { heading: 'Record', cell: (reject) => recordView(reject, services), look: 'prose' },
    { heading: 'Read', cell: ({ readAt }) => timeAgo(readAt), look: 'number minor' },
    { heading: 'Action', cell: (reject) => retryButton(reject), look: 'action' },
  ];
  return groupAlike(rejects).map(
    (group) => html`<section class="alike">
      ${problemList(group[0], REASONS_LISTED)}${table('Rejects', columns, group, 'stacked')}
    </section>`,
  );
}

function recordView(reject: Reject, services: Services): Html {
  const title = rejectTitle(reject, services);
  const name = rejectName(reject);
  return html`${link(linkTo('/reject', rejectQuery(reject)), title ?? name)}
    <div class="muted">${reject.connection}${title && ` · ${name}`}</div>`;
}
