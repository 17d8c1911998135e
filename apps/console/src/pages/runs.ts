import { listRuns, runTable } from '@shelfsync/database';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import type { Handler } from '../request.ts';
import { connectionTabs, emptyState, link, pager, pastTheEnd } from '../views/components.ts';
import { runsTable } from '../views/runs.ts';

const PAGE_SIZE = 30;

export const runsPage: Handler = async (request, { database, connections }) => {
  const connection = request.text('connection');
  const paging = request.paging(PAGE_SIZE);
  const { limit, offset } = paging;
  const runs = await listRuns(database, { connection, limit, offset });
  const total = await database.count(runTable, { where: { connection } });

  const list = () => {
    if (runs.length > 0) return [runsTable(runs), pager('/runs', { connection }, paging, total)];
    if (total > 0) return pastTheEnd(linkTo('/runs', { connection }));
    return emptyState('No runs yet', html`Choose “Sync now” on the ${link('/', 'overview')}.`);
  };
  return {
    title: 'Runs',
    section: 'Runs',
    lead: 'Every sync and retry, newest first.',
    actions: connectionTabs('/runs', connections, connection),
    body: html`<div class="card">${list()}</div>`,
  };
};
