import {
  type DeliveryStatus,
  type Destination,
  type DestinationStatus,
  deliverTo,
  destinationStatus,
  listDeliveryProblems,
} from '@shelfsync/delivery';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { type Handler, PageError, type PageRequest } from '../request.ts';
import type { Services } from '../services.ts';
import {
  actionButton,
  amount,
  badge,
  type Content,
  card,
  code,
  link,
  muted,
  notice,
  screenReaderOnly,
  timeAgo,
} from '../views/components.ts';
import { deliveryBadge, deliveryName } from '../views/deliveries.ts';
import { type Column, table } from '../views/table.ts';

const PROBLEMS_LISTED = 100;

/** For the overview. */
export async function destinationsCard({
  config,
  database,
  scheduler,
}: Services): Promise<Content> {
  if (!config.destinations?.length) return undefined;
  const rows = await Promise.all(
    config.destinations.map(async ({ name }) => ({
      ...(await destinationStatus(database, name)),
      nextRun: await scheduler.nextRun(name),
    })),
  );
  const problems = (count: number) => (count > 0 ? link('/rejects', amount(count)) : amount(count));
  const columns: Column<(typeof rows)[number]>[] = [
    { heading: 'Destination', cell: ({ destination }) => destination },
    { heading: 'Status', cell: healthBadge },
    {
      heading: 'Last run',
      cell: ({ lastRun }) =>
        lastRun ? link(`/runs/${lastRun.id}`, timeAgo(lastRun.startedAt)) : 'Never',
    },
    {
      heading: 'Next run',
      cell: ({ nextRun }) => (nextRun ? timeAgo(nextRun.toISOString()) : muted('After a sync')),
      look: 'minor',
    },
    { heading: 'Records', cell: ({ records }) => amount(records), look: 'number' },
    { heading: 'Rejects', cell: ({ rejects }) => problems(rejects), look: 'number' },
    { heading: 'Flagged', cell: ({ flagged }) => problems(flagged), look: 'number' },
    {
      heading: 'Action',
      cell: ({ destination }) =>
        actionButton(linkTo('/sync', { destination }), [
          'Deliver now',
          screenReaderOnly(destination),
        ]),
      look: 'action',
    },
  ];
  const failures = rows
    .filter(({ failures, lastRun }) => failures > 0 && lastRun?.error)
    .map(({ destination, lastRun }) => notice('bad', `${destination} is failing`, lastRun?.error));
  return card('Destinations', [table('Destinations', columns, rows), failures]);
}

function healthBadge({
  failures,
  lastRun,
  lastSuccess,
  rejects,
  flagged,
}: DestinationStatus): Content {
  if (failures > 0) return badge('bad', 'Failing');
  if (lastRun?.status === 'running') return badge('busy', 'Delivering');
  if (!lastSuccess) return badge('plain', 'Not delivered yet');
  return rejects + flagged > 0 ? badge('warn', 'Needs a look') : badge('good', 'Healthy');
}

/** For the rejects page: each destination's rejects and flagged orders. */
export function deliveryProblemCards({ config, database }: Services): Promise<Content[]> {
  const columns: Column<DeliveryStatus>[] = [
    {
      heading: 'Record',
      cell: (it) => html`${deliveryName(it)}<div class="muted">${it.entitySet}</div>`,
    },
    { heading: 'Status', cell: ({ status }) => deliveryBadge(status) },
    { heading: 'Why', cell: ({ reason }) => reason, look: 'prose' },
  ];
  const cards = (config.destinations ?? []).map(async ({ name: destination }) => {
    const problems = await listDeliveryProblems(database, { destination, limit: PROBLEMS_LISTED });
    const title = `Rejected or flagged by ${destination}`;
    const aside = [
      problems.some(({ status }) => status === 'flagged') &&
        code(`shelfsync rejects dismiss ${destination} ORDER`),
      problems.length === PROBLEMS_LISTED && `The first ${PROBLEMS_LISTED}`,
      problems.some(({ status }) => status === 'rejected') &&
        actionButton(linkTo('/rejects/retry', { destination }), 'Send again'),
    ];
    return problems.length > 0 && card(title, table(title, columns, problems), aside);
  });
  return Promise.all(cards);
}

export const deliverNow: Handler = async (request, services) => {
  await services.scheduler.syncNow(destinationOf(request, services).name);
  return { redirect: '/' };
};

export const retryDeliveries: Handler = async (request, services) => {
  const { database, config, signal } = services;
  const options = { retryRejects: true, history: config.history, signal };
  const run = await deliverTo(database, destinationOf(request, services), options);
  if (run.id === 0) throw new PageError(409, run.error ?? 'The retry could not start.');
  return { redirect: `/runs/${run.id}` };
};

function destinationOf(request: PageRequest, { config }: Services): Destination {
  const destination = config.destinations?.find(({ name }) => name === request.text('destination'));
  if (!destination) throw new PageError(404, 'The config has no such destination.');
  return destination;
}
