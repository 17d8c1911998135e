import { listRejects, type Reject, rejectTable } from '@shelfsync/database';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { rejectQuery } from '../reject-id.ts';
import { rejectTitle } from '../reject-title.ts';
import type { Handler } from '../request.ts';
import { retry } from '../retry.ts';
import { connectionNamed, type Services } from '../services.ts';
import {
  actionButton,
  type Content,
  connectionTabs,
  emptyState,
  type Html,
  link,
  pager,
  pastTheEnd,
  timeAgo,
} from '../views/components.ts';
import { problemList, rejectName, retryButton } from '../views/rejects.ts';
import { type Column, table } from '../views/table.ts';

const PAGE_SIZE = 25;
const PROBLEMS_LISTED = 2;

export const rejectsPage: Handler = async (request, services) => {
  const { database, connections } = services;
  const connection = request.text('connection');
  const paging = request.paging(PAGE_SIZE);
  const { limit, offset } = paging;
  const rejects = await listRejects(database, { connection, limit, offset });
  const total = await database.count(rejectTable, { where: { connection } });
  const toRetry = connection ?? (connections.length === 1 ? connections[0]?.name : undefined);

  const list = (): Content => {
    if (total === 0) return emptyState('No rejects', 'Every record that was read is stored.');
    if (rejects.length === 0) return pastTheEnd(linkTo('/rejects', { connection }));
    return [rejectsTable(rejects, services), pager('/rejects', { connection }, paging, total)];
  };
  return {
    title: 'Rejects',
    section: 'Rejects',
    lead: 'Records that could not be stored. Correct them in the store, or fix the mapping and retry.',
    actions: [
      connectionTabs('/rejects', connections, connection),
      total > 1 &&
        connectionNamed(services, toRetry) &&
        actionButton(linkTo('/rejects/retry', { connection: toRetry }), 'Retry all'),
    ],
    body: html`<div class="card">${list()}</div>`,
  };
};

export const retryAll: Handler = async (request, services) => {
  const run = await retry(services, request.text('connection'));
  return { redirect: `/runs/${run.id}` };
};

function rejectsTable(rejects: readonly Reject[], services: Services): Html {
  const columns: Column<Reject>[] = [
    { heading: 'Record', cell: (reject) => recordView(reject, services), look: 'no' },
    { heading: 'Reason', cell: (reject) => problemList(reject, PROBLEMS_LISTED), look: 'prose' },
    { heading: 'Read', cell: ({ readAt }) => timeAgo(readAt), look: 'minor' },
    { heading: 'Action', cell: (reject) => retryButton(reject), look: 'action' },
  ];
  return table('Rejects', columns, rejects, 'stacked');
}

function recordView(reject: Reject, services: Services): Html {
  const title = rejectTitle(reject, services);
  const name = rejectName(reject);
  return html`${link(linkTo('/reject', rejectQuery(reject)), title ?? name)}
    <div class="muted">${reject.connection}${title && ` · ${name}`}</div>`;
}
