import {
  type Counts,
  type Database,
  DELIVERY_STREAM,
  deliveryTable,
  type Run,
  readConnectionHealth,
  rejectTable,
} from '@shelfsync/database';
import { durationMsOf } from '@shelfsync/output';
import type { RunEvent, StreamResult } from '@shelfsync/sync';
import { Counter, Gauge, Registry } from 'prom-client';
import type { Outages } from './outages.ts';
import { withTimeout } from './timeouts.ts';
import { WebhookMetrics } from './webhooks/metrics.ts';

/** After this long, a scrape returns the values that it last read from the database. */
const READ_TIMEOUT_MS = 3000;

const STATUSES = ['succeeded', 'partial', 'failed', 'interrupted'];
const OUTCOMES = ['created', 'updated', 'unchanged', 'deleted'] as const;

/** Counts one run as it goes. */
export interface Meter {
  record(event: RunEvent): void;
  end(run: StreamResult): void;
}

/** Counters are of this process. Gauges are read from the database, so all workers agree on them. */
export class Metrics {
  readonly webhooks: WebhookMetrics;
  readonly #registry = new Registry();
  readonly #database: Database;
  readonly #connections: readonly string[];
  readonly #outages: Outages;
  /** By connection and stream, as last read. */
  readonly #storedFailures = new Map<string, { all: number; streams: Map<string, number> }>();
  readonly #runs = this.#counter('runs', 'Runs that have ended.', 'status');
  readonly #seconds = this.#counter('run_seconds', 'Time spent in runs that have ended.');
  readonly #records = this.#counter('records', 'Records committed.', 'outcome');
  readonly #rejects = this.#counter('rejects', 'Records that could not be stored.');
  readonly #calls = this.#counter('calls', 'API calls, each attempt counted.');
  readonly #waits = this.#counter('throttle_waits', 'Waits for a rate limit.');
  readonly #waited = this.#counter('throttle_wait_seconds', 'Time of the waits for a rate limit.');
  readonly #lastSuccess = this.#gauge(
    'last_success_timestamp_seconds',
    'When the last complete sync ended, or 0.',
  );
  readonly #failures = this.#gauge('consecutive_failures', 'Syncs that have failed since then.');
  readonly #streamLastSuccess = this.#gauge(
    'stream_last_success_timestamp_seconds',
    "When the stream's last complete sync ended, or 0.",
    ['connection', 'stream'],
  );
  readonly #streamFailures = this.#gauge(
    'stream_consecutive_failures',
    'Its syncs that have failed since then.',
    ['connection', 'stream'],
  );
  readonly #openRejects = this.#gauge('open_rejects', 'Records that are rejected at present.');
  readonly #flagged = this.#gauge('flagged_orders', 'Delivered orders that wait for a person.');
  readonly #resident = this.#gauge('resident_memory_bytes', 'Memory of this process.', []);
  readonly #heap = this.#gauge('heap_used_bytes', 'JavaScript heap of this process.', []);
  #reading: Promise<void> | undefined;

  constructor(
    database: Database,
    connections: readonly string[],
    outages: Outages,
    withWebhooks: readonly string[] = [],
  ) {
    this.webhooks = new WebhookMetrics(this.#registry, withWebhooks);
    this.#database = database;
    this.#outages = outages;
    this.#connections = connections;
    // `increase()` misses the first event of a series that did not begin at 0.
    const plain = [this.#seconds, this.#rejects, this.#calls, this.#waits, this.#waited];
    for (const connection of connections) {
      for (const counter of plain) counter.inc({ connection }, 0);
      for (const status of STATUSES) this.#runs.inc({ connection, status }, 0);
      for (const outcome of OUTCOMES) this.#records.inc({ connection, outcome }, 0);
    }
  }

  get contentType(): string {
    return this.#registry.contentType;
  }

  meter(connection: string): Meter {
    const counted: Partial<Counts> = {};
    const increase = (counts: Counts, key: keyof Counts) => {
      const before = counted[key] ?? 0;
      counted[key] = Math.max(before, counts[key]);
      return counted[key] - before;
    };
    return {
      record: (event) => {
        if (event.type === 'message') {
          this.#calls.inc({ connection });
        } else if (event.type === 'wait' && event.wait.reason !== 'retry') {
          this.#waits.inc({ connection });
          this.#waited.inc({ connection }, event.wait.ms / 1000);
        } else if (event.type === 'progress') {
          const { counts } = event.run;
          this.#rejects.inc({ connection }, increase(counts, 'rejected'));
          for (const outcome of OUTCOMES) {
            this.#records.inc({ connection, outcome }, increase(counts, outcome));
          }
        }
      },
      end: (run) => {
        this.#runs.inc({ connection, status: run.status });
        this.#seconds.inc({ connection }, Math.max(0, durationMsOf(run)) / 1000);
      },
    };
  }

  /** In Prometheus's text format. */
  async render(): Promise<string> {
    await withTimeout(READ_TIMEOUT_MS, this.refresh());
    for (const connection of this.#connections) this.#setFailures(connection);
    const { rss, heapUsed } = process.memoryUsage();
    this.#resident.set(rss);
    this.#heap.set(heapUsed);
    return this.#registry.metrics();
  }

  /** Reads the gauges. While the database is down (see /readyz), they keep their values. */
  refresh(): Promise<void> {
    this.#reading ??= this.#read()
      .catch(() => {})
      .finally(() => {
        this.#reading = undefined;
      });
    return this.#reading;
  }

  async #read(): Promise<void> {
    await this.webhooks.read(this.#database);
    for (const connection of this.#connections) {
      const { lastSuccess, failures, streams } = await readConnectionHealth(
        this.#database,
        connection,
      );
      for (const { stream, ...health } of streams) {
        this.#streamLastSuccess.set({ connection, stream }, endSeconds(health.lastSuccess));
      }
      const byStream = new Map(streams.map((it) => [it.stream, it.failures]));
      this.#storedFailures.set(connection, { all: failures, streams: byStream });
      const rejects = await this.#database.count(rejectTable, { where: { connection } });
      this.#lastSuccess.set({ connection }, endSeconds(lastSuccess));
      const undelivered = (problem: 'rejected' | 'flagged') =>
        this.#database.count(deliveryTable, { where: { problem, destination: connection } });
      const isDestination = byStream.has(DELIVERY_STREAM);
      this.#openRejects.set(
        { connection },
        isDestination ? await undelivered('rejected') : rejects,
      );
      if (isDestination) this.#flagged.set({ connection }, await undelivered('flagged'));
    }
  }

  /** Adds this worker's failures that the database could not record. */
  #setFailures(connection: string): void {
    const { all = 0, streams = new Map<string, number>() } =
      this.#storedFailures.get(connection) ?? {};
    const unstored = this.#outages.failuresOf(connection);
    let most = all;
    for (const stream of new Set<string>([...streams.keys(), ...unstored.keys()])) {
      const failures = (streams.get(stream) ?? 0) + (unstored.get(stream) ?? 0);
      this.#streamFailures.set({ connection, stream }, failures);
      most = Math.max(most, failures);
    }
    this.#failures.set({ connection }, most);
  }

  #counter(name: string, help: string, ...labels: string[]): Counter {
    const labelNames = ['connection', ...labels];
    const registers = [this.#registry];
    return new Counter({ name: `shelfsync_${name}_total`, help, labelNames, registers });
  }

  #gauge(name: string, help: string, labelNames = ['connection']): Gauge {
    return new Gauge({ name: `shelfsync_${name}`, help, labelNames, registers: [this.#registry] });
  }
}

function endSeconds(run: Run | undefined): number {
  return run ? Date.parse(run.finishedAt) / 1000 : 0;
}
