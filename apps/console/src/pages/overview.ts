import {
  type ConnectionStatus,
  connectionStatus,
  listRuns,
  type Run,
  type StreamStatus,
} from '@shelfsync/database';
import { countItems } from '@shelfsync/items';
import { withCommas } from '@shelfsync/output';
import type { Connection } from '@shelfsync/sync';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { type Handler, PageError, type PageRequest } from '../request.ts';
import { connectionNamed, type Services } from '../services.ts';
import {
  actionButton,
  badge,
  type Content,
  card,
  code,
  emptyState,
  type Html,
  labelled,
  link,
  muted,
  notice,
  screenReaderOnly,
  timeAgo,
} from '../views/components.ts';
import { chartLegend, RUNS_CHARTED, runChart } from '../views/run-chart.ts';
import { runProgress, runsTable } from '../views/runs.ts';
import { backlogNotice, webhookFacts } from '../views/webhooks.ts';
import { deliverNow, destinationsCard } from './destinations.ts';

const RECENT_RUNS = 6;

interface Health extends ConnectionStatus {
  readonly connector: string;
  readonly takesWebhooks: boolean;
  /** Newest first. */
  readonly runs: readonly Run[];
  readonly nextRun: Date | undefined;
  /** "Sync now" led to this page, and its run has yet to begin. */
  readonly isQueued: boolean;
}

export const overviewPage: Handler = async (request, services) => {
  const { database, connections } = services;
  const page = { title: 'Overview', section: 'Overview', live: true } as const;
  if (connections.length === 0) return { ...page, body: noConnections() };

  const healths = await Promise.all(connections.map((each) => healthOf(each, request, services)));
  const items = await countItems(database);
  const recent = await listRuns(database, { limit: RECENT_RUNS });

  return {
    ...page,
    body: html`
      ${figures(items, healths)}
      ${card('Connections', healths.map(connectionView), chartLegend())}
      ${await destinationsCard(services)}
      ${recent.length > 0 && card('Recent runs', runsTable(recent), link('/runs', 'All runs'))}`,
  };
};

export const syncNow: Handler = async (request, services) => {
  if (request.text('destination')) return deliverNow(request, services);
  const connection = connectionNamed(services, request.text('connection'));
  if (!connection) throw new PageError(404, 'The config has no such connection.');
  const [last] = await listRuns(services.database, { connection: connection.name, limit: 1 });
  await services.scheduler.syncNow(connection.name);
  return { redirect: linkTo('/', { queued: connection.name, after: last?.id }) };
};

async function healthOf(
  { name, connector, webhooks }: Connection,
  request: PageRequest,
  { database, scheduler }: Services,
): Promise<Health> {
  const status = await connectionStatus(database, name);
  return {
    ...status,
    connector: connector.name,
    takesWebhooks: webhooks !== undefined,
    runs: await listRuns(database, { connection: name, limit: RUNS_CHARTED }),
    nextRun: await scheduler.nextRun(name),
    isQueued: request.text('queued') === name && request.number('after') === status.lastRun?.id,
  };
}

/** The whole is as healthy as its worst connection, so it shows the oldest success. */
function figures(items: number, healths: readonly Health[]): Html {
  const rejects = healths.reduce((sum, health) => sum + health.rejects, 0);
  const failing = healths.filter(isFailing).length;
  const successOf = ({ lastSuccess }: Health) => lastSuccess?.finishedAt ?? '';
  const stalest = healths.reduce((a, b) => (successOf(b) < successOf(a) ? b : a));
  const since = successOf(stalest);
  return labelled(
    'figures',
    {
      Items: link('/items', withCommas(items)),
      'Connections failing': `${failing} of ${healths.length}`,
      'Rejects to look at': link('/rejects', withCommas(rejects)),
      'Oldest good sync': [
        since ? timeAgo(since) : 'Never',
        healths.length > 1 && html` <small>${stalest.connection}</small>`,
      ],
    },
    {
      'Connections failing': failing > 0 && 'bad',
      'Rejects to look at': rejects > 0 && 'warn',
      'Oldest good sync': isFailing(stalest) ? 'bad' : !since && 'warn',
    },
  );
}

function connectionView(health: Health): Html {
  const { connection, connector, lastRun, records, rejects, runs, streams } = health;
  const action = linkTo('/sync', { connection });
  return html`<article class="connection" aria-label="${connection}">
    <div class="about">
      <div class="name"><h3>${connection}</h3>${muted(connector)}${healthBadge(health)}</div>
      ${labelled('facts', {
        'Last run': lastRun ? link(`/runs/${lastRun.id}`, timeAgo(lastRun.startedAt)) : 'Never',
        'Next run': nextRunView(health),
        Records: records,
        ...(streams.length > 1 &&
          Object.fromEntries(streams.map((it) => [`Stream ${it.name}`, streamView(it)]))),
        Rejects: rejects > 0 ? link(linkTo('/rejects', { connection }), withCommas(rejects)) : 0,
        ...(health.takesWebhooks && webhookFacts(health)),
      })}
    </div>
    ${runChart(runs)}
    ${actionButton(action, ['Sync now', screenReaderOnly(connection)])}
    <div class="news">${lastRun?.status === 'running' && runProgress(lastRun)}</div>
    <div class="news">${failureNotice(health) ?? backlogNotice(health)}</div>
  </article>`;
}

function streamView({ failures, lastRun, records }: StreamStatus): Content {
  if (failures > 0 && lastRun) return link(`/runs/${lastRun.id}`, badge('bad', 'Failing'));
  return records;
}

function nextRunView({ isQueued, nextRun }: Health): Content {
  if (isQueued) return badge('busy', 'Queued');
  return nextRun ? timeAgo(nextRun.toISOString()) : muted('No schedule');
}

function isFailing({ failures }: Health): boolean {
  return failures > 0;
}

function healthBadge(health: Health): Html {
  if (isFailing(health)) return badge('bad', 'Failing');
  if (health.lastRun?.status === 'running') return badge('busy', 'Syncing');
  if (health.lastRun?.status === 'interrupted') return badge('plain', 'Interrupted');
  if (!health.lastSuccess) return badge('plain', 'Not synced yet');
  return health.rejects > 0 ? badge('warn', 'Has rejects') : badge('good', 'Healthy');
}

function failureNotice(health: Health): Content {
  const failing = health.streams.find(({ failures }) => failures > 0);
  const failed = [failing?.lastRun, ...health.runs].find((run) => run?.status === 'failed');
  if (!failed || !isFailing(health)) return undefined;
  const { failures, lastSuccess } = health;
  const since = lastSuccess && html` The last good one was ${timeAgo(lastSuccess.finishedAt)}.`;
  const runs = failures === 1 ? 'sync' : `${withCommas(failures)} syncs`;
  return notice(
    'bad',
    html`Its last ${runs} failed.${since}`,
    html`${failed.error} ${link(`/runs/${failed.id}`, 'See the run')}`,
  );
}

function noConnections(): Html {
  const advice = html`Add a store under ${code('connections')} in the config file, try it with
    ${code('shelfsync check')}, and start the worker again.`;
  return html`<div class="card">${emptyState('No store is connected', advice)}</div>`;
}
