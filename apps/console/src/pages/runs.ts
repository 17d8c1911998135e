import { listRuns, runFilter, runTable } from '@shelfsync/database';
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
  const refreshes = request.text('mode') === 'refresh';
  const query = { connection, mode: refreshes ? 'refresh' : undefined };
  const runs = await listRuns(database, { connection, refreshes, limit, offset });
  const total = await database.count(runTable, runFilter({ connection, refreshes }));
  const other = linkTo('/runs', { connection, mode: refreshes ? undefined : 'refresh' });
  const hasWebhooks = connections.some(({ webhooks }) => webhooks);

  const list = () => {
    if (runs.length > 0) return [runsTable(runs), pager('/runs', query, paging, total)];
    if (total > 0) return pastTheEnd(linkTo('/runs', query));
    if (refreshes) return emptyState('No refreshes yet', 'They follow webhook deliveries.');
    return emptyState('No runs yet', html`Choose “Sync now” on the ${link('/', 'overview')}.`);
  };
  return {
    title: refreshes ? 'Refreshes' : 'Runs',
    section: 'Runs',
    lead: refreshes
      ? 'The latest runs that webhooks caused, newest first.'
      : 'Every sync and retry, newest first.',
    actions: [
      connectionTabs('/runs', connections, connection, query),
      (refreshes || hasWebhooks) && link(other, refreshes ? 'Other runs' : 'Webhook refreshes'),
    ],
    body: html`<div class="card">${list()}</div>`,
  };
};
