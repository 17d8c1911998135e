import { setMaxListeners } from 'node:events';
import type { Config, Schedule } from '@shelfsync/config';
import { isSynced, prepareConnections } from '@shelfsync/config';
import { createGuards, mountConsole, type Scheduler } from '@shelfsync/console';
import { type Database, isPostgresUrl, openDatabase } from '@shelfsync/database';
import { asConnection } from '@shelfsync/delivery';
import type { Connection } from '@shelfsync/sync';
import { Hono } from 'hono';
import { healthRoutes, type Phase } from './health.ts';
import { scheduleKey } from './job.ts';
import { listen } from './listen.ts';
import { LocalScheduler } from './local-scheduler.ts';
import type { Log } from './log.ts';
import { Metrics } from './metrics.ts';
import { Notifier } from './notify/notifier.ts';
import { Outages } from './outages.ts';
import { Runner } from './runner.ts';
import type { ManagedScheduler } from './scheduler.ts';
import { watchSubscriptions } from './subscriptions.ts';
import { aborted } from './timeouts.ts';
import { watchDatabase } from './watch-database.ts';
import { assembleWebhooks } from './webhooks/index.ts';

export interface WorkerOptions {
  readonly config: Config;
  /** 0 for any free one. */
  readonly port: number;
  readonly host: string;
  /** A second port, which serves the webhook route alone. Its host defaults to `host`. */
  readonly webhookPort?: number | undefined;
  readonly webhookHost?: string | undefined;
  /** Stops the worker. Runs that are under way end at their last commit. */
  readonly signal: AbortSignal;
  readonly log: Log;
  /** A line that the console shows above every page. */
  readonly banner?: string;
}

export interface RunningWorker {
  readonly url: string;
  readonly port: number;
  readonly scheduler: Scheduler;
  /** Resolves after the signal has aborted, once everything is closed. */
  readonly stopped: Promise<void>;
}

/** Resolves once the worker listens and its schedules run. */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { config, host, log, banner } = options;
  const guards = createGuards({ host, ...config.console });
  const connections = await prepareConnections(config);
  const failed = new AbortController();
  const signal = AbortSignal.any([options.signal, failed.signal]);
  // Each run listens to it, and `concurrency` has no limit.
  setMaxListeners(0, signal);

  const closers: (() => Promise<void>)[] = [];
  const close = async () => {
    for (const closer of closers.toReversed()) await closer();
  };
  try {
    const database = await openDatabase(config.database);
    closers.push(() => database.close());
    const { runner, metrics, notifier, outages } = assemble(database, connections, {
      ...options,
      signal,
    });
    if (notifier) closers.push(() => notifier.idle());
    await metrics.refresh();
    const scheduler = await createScheduler(runner, options);
    runner.request = (name) => scheduler.syncNow(name);

    let phase: Phase = 'starting';
    const synced = connections.filter(isSynced);
    const { concurrency } = config;
    const webhooks = assembleWebhooks({
      database,
      connections: synced,
      runner,
      metrics,
      concurrency,
      log,
      signal,
    });
    // A store can pass none of the guards, so its route comes before them.
    const app = new Hono().route('/', webhooks.route).use(guards);
    const services = { config, database, scheduler, log, signal, banner };
    mountConsole(app, { ...services, connections: synced });
    app.route('/', healthRoutes({ database, scheduler, metrics, outages, phase: () => phase }));
    closers.push(() => scheduler.close());
    const { url, port, close: stopListening } = await listen(app, host, options.port);
    // Health checks are answered until the last run has ended.
    closers.splice(-1, 0, stopListening);
    const own = await listenForWebhooks(new Hono().route('/', webhooks.route), options);
    if (own) closers.push(own.close);

    await scheduler.start();
    const processing = synced.some((it) => it.webhooks) ? webhooks.processor.run() : undefined;
    closers.push(async () => processing);
    const watching = watchDatabase({ database, outages, runner, log, signal });
    closers.push(() => watching);
    const restoring = watchSubscriptions(connections, { database, scheduler, log, signal });
    closers.push(() => restoring);
    // A sync may have changed rows while no worker ran.
    for (const { name, schedule } of config.listedDestinations ?? []) {
      if (!schedule && config.destinations?.some((it) => it.name === name))
        await scheduler.syncNow(name);
    }
    phase = 'running';
    log.info({ url, port, database: database.location }, `listening on ${url}`);
    if (own)
      log.info({ webhookUrl: own.url, webhookPort: own.port }, `taking webhooks on ${own.url}`);
    for (const { name: connection, streams } of connections) {
      const unscheduled = streams
        .filter(({ name }) => !runner.scheduleOf(connection, name))
        .map(({ name }) => name);
      if (unscheduled.length === 0) continue;
      log.warn(
        { connection, streams: unscheduled },
        'has no schedule, so it syncs only when asked to',
      );
    }

    const stopped = aborted(signal).then(async () => {
      phase = 'stopping';
      log.info('stopping');
      await close();
      log.info('stopped');
    });
    return { url, port, scheduler, stopped };
  } catch (error) {
    failed.abort();
    await close();
    throw error;
  }
}

function assemble(database: Database, all: readonly Connection[], options: WorkerOptions) {
  const { config, log, signal } = options;
  const connections = new Map(all.filter(isSynced).map((it) => [it.name, it]));
  const schedules = new Map<string, Schedule>();
  for (const { name: connection, schedule, streams } of config.connections) {
    if (!connections.has(connection)) continue;
    if (schedule) schedules.set(connection, schedule);
    for (const [stream, own] of Object.entries(streams)) {
      if (own.schedule) schedules.set(scheduleKey({ connection, stream }), own.schedule);
    }
  }
  const destinations = new Map(config.destinations?.map((it) => [it.name, it]));
  for (const [name, destination] of destinations) connections.set(name, asConnection(destination));
  for (const { name, schedule } of config.listedDestinations ?? []) {
    if (schedule && destinations.has(name)) schedules.set(name, schedule);
  }
  const { notify: url, notifyChanges, history } = config;
  const notifier =
    url === undefined ? undefined : new Notifier({ url, notifyChanges, database, log, signal });
  const outages = new Outages({ database, notifier });
  const metrics = new Metrics(
    database,
    [...connections.keys()],
    outages,
    all.filter((it) => it.webhooks).map(({ name }) => name),
  );
  const shared = { database, log, signal, metrics, notifier, outages };
  return {
    ...shared,
    runner: new Runner({ ...shared, connections, destinations, schedules, history }),
  };
}

async function listenForWebhooks(app: Hono, { host, webhookHost, webhookPort }: WorkerOptions) {
  if (webhookPort === undefined) return undefined;
  return listen(app, webhookHost ?? host, webhookPort, '--webhook-');
}

async function createScheduler(runner: Runner, options: WorkerOptions): Promise<ManagedScheduler> {
  const { database: url, concurrency } = options.config;
  if (!isPostgresUrl(url)) return new LocalScheduler(runner, concurrency);
  const { QueueScheduler } = await import('./queue/queue-scheduler.ts');
  return QueueScheduler.connect(runner, { url, concurrency, log: options.log });
}
