// A database that cannot be written cannot record that either. So the worker keeps those failures
// in memory, shows them in its health, and writes their cause once it can.
import { describeFailure } from '@shelfsync/config/errors';
import {
  type Database,
  type Run,
  readHealth,
  runTable,
  streamKey,
  type Transaction,
} from '@shelfsync/database';
import { rememberHealth } from './notify/health-topic.ts';
import { healthNotice } from './notify/notice.ts';
import type { Notifier } from './notify/notifier.ts';

/** A database that is unavailable for less than this was only restarting. */
const DEFAULT_GRACE_MS = 15_000;

/** For `/readyz`, which needs no token and so shows no names. */
const REASONS: Readonly<Record<string, string>> = {
  DATABASE_LOCKED: 'database locked',
  DATABASE_TIMEOUT: 'database timing out',
  DATABASE_FULL: 'database full',
  DATABASE_UNAVAILABLE: 'database not writable',
  DATABASE_FAILED: 'database failing',
};

export interface Fault {
  readonly code: string;
  readonly message: string;
}

interface Streak extends Fault {
  readonly since: number;
  readonly lastAt: number;
}

export interface StreamId {
  readonly connection: string;
  readonly stream: string;
}

interface Outage extends StreamId, Streak {
  /** The attempts that are not stored as failed runs. */
  readonly failures: number;
  /** The last run that it cut off, or that was written to stand for it. */
  readonly runId: number | undefined;
  readonly isSaved: boolean;
}

export interface OutageOptions {
  readonly database: Database;
  readonly notifier?: Notifier | undefined;
  readonly graceMs?: number;
}

export function isDatabaseFault(code: string | undefined): code is string {
  return code !== undefined && Object.hasOwn(REASONS, code);
}

export class Outages {
  readonly #options: OutageOptions;
  /** By `streamKey`. */
  readonly #streams = new Map<string, Outage>();
  /** The connections whose outage `notify` has been told of. */
  readonly #told = new Set<string>();
  #probes: Streak | undefined;

  constructor(options: OutageOptions) {
    this.#options = options;
  }

  /** Why the worker is not ready, if it is not. */
  get reason(): string | undefined {
    const streak = [this.#probes, ...this.#streams.values()].find((it) => it && this.#counts(it));
    return streak && REASONS[streak.code];
  }

  /** By stream, the failures that the stored runs do not show. */
  failuresOf(connection: string): Map<string, number> {
    const outages = [...this.#streams.values()].filter(
      (it) => it.connection === connection && this.#counts(it),
    );
    return new Map(outages.map(({ stream, failures }) => [stream, failures]));
  }

  /** The database kept a stream from syncing. `runId` is that of the run, if one had begun. */
  async failed(id: StreamId, fault: Fault, runId?: number): Promise<void> {
    const { database, notifier } = this.#options;
    const where = { id: runId, status: 'failed' } as const;
    const isStored = !!runId && (await database.count(runTable, { where }).catch(() => 0)) > 0;
    const key = streamKey(id.connection, id.stream);
    const before = this.#streams.get(key);
    const outage: Outage = {
      ...id,
      ...extend(before ?? this.#probes, fault),
      failures: isStored ? 0 : (before?.failures ?? 0) + 1,
      runId: runId || before?.runId,
      isSaved: runId ? isStored : (before?.isSaved ?? false),
    };
    this.#streams.set(key, outage);
    // A stored failure is told like any other.
    if (isStored || !this.#counts(outage) || this.#told.has(id.connection)) return;
    this.#told.add(id.connection);
    this.#streams.set(key, { ...outage, isSaved: false });
    notifier?.send(id.connection, healthNotice('failing', runOf(outage, outage.runId ?? 0)));
  }

  /** A run of the stream has ended, and the database had no part in how. */
  ran(id: StreamId): void {
    this.#probes = undefined;
    this.#end(id);
  }

  #end({ connection, stream }: StreamId): void {
    this.#streams.delete(streamKey(connection, stream));
    const others = [...this.#streams.values()];
    if (!others.some((it) => it.connection === connection)) this.#told.delete(connection);
  }

  /** The stream turned out to need no run, so a short outage has cost it nothing. */
  skipped(id: StreamId): void {
    const outage = this.#streams.get(streamKey(id.connection, id.stream));
    if (outage && !this.#counts(outage)) this.#end(id);
  }

  /** The outcome of a write that was made only to see whether one can be. */
  probed(error?: unknown): void {
    const { code, message } = describeFailure(error);
    const fault = { code: isDatabaseFault(code) ? code : 'DATABASE_FAILED', message };
    this.#probes = error === undefined ? undefined : extend(this.#probes, fault);
  }

  /** Gives the run that an outage cut off its cause, or adds a run if none could begin. */
  async saveCause({ connection, stream }: StreamId, signal: AbortSignal): Promise<void> {
    const key = streamKey(connection, stream);
    const outage = this.#streams.get(key);
    if (!outage || outage.isSaved || !(outage.runId || this.#counts(outage))) return;
    const runId = await this.#options.database.transaction(async (transaction) => {
      const id = await writeCause(transaction, outage);
      // So that the next success is told as a recovery, by whichever worker has it.
      const isTold = this.#options.notifier && this.#told.has(connection);
      if (isTold) await rememberHealth(transaction, { id, connection, stream }, true);
      return id;
    }, signal);
    const now = this.#streams.get(key);
    if (now) this.#streams.set(key, { ...now, runId, isSaved: true });
  }

  /** Ends the outages of streams that another worker or a command has synced since. */
  async review(signal: AbortSignal): Promise<void> {
    for (const outage of [...this.#streams.values()]) {
      await this.saveCause(outage, signal);
      const { lastSuccess } = await readHealth(
        this.#options.database,
        outage.connection,
        outage.stream,
      );
      if (!lastSuccess || Date.parse(lastSuccess.finishedAt) <= outage.lastAt) continue;
      this.#end(outage);
      this.#options.notifier?.check(outage.connection);
    }
  }

  #counts({ code, since, lastAt }: Streak): boolean {
    const { graceMs = DEFAULT_GRACE_MS } = this.#options;
    return code !== 'DATABASE_UNAVAILABLE' || lastAt - since >= graceMs;
  }
}

function extend(streak: Streak | undefined, { code, message }: Fault): Streak {
  const now = Date.now();
  return { code, message, since: streak?.since ?? now, lastAt: now };
}

/** Gives the id of the run that stands for the outage. */
async function writeCause(transaction: Transaction, outage: Outage): Promise<number> {
  if (outage.runId) {
    const values = { status: 'interrupted', error: outage.message } as const;
    for (const status of ['running', 'interrupted'] as const) {
      await transaction.updateWhere(runTable, { where: { id: outage.runId, status } }, values);
    }
    return outage.runId;
  }
  const { lastSync } = await readHealth(transaction, outage.connection, outage.stream);
  // Someone else has got there first, and a run added now would pass for the latest.
  if (lastSync && Date.parse(lastSync.startedAt) > outage.lastAt) return lastSync.id;
  const id = ((await transaction.findOne(runTable, { descending: true }))?.id ?? 0) + 1;
  await transaction.insert(runTable, [runOf(outage, id)]);
  return id;
}

/** `interrupted`, so that the next run is not held back as after a store's failure. */
function runOf({ connection, stream, since, lastAt, message }: Outage, id: number): Run {
  return {
    id,
    connection,
    stream,
    mode: 'full',
    reason: 'it could not begin',
    status: 'interrupted',
    startedAt: new Date(since).toISOString(),
    finishedAt: new Date(lastAt).toISOString(),
    calls: 0,
    total: null,
    counts: { seen: 0, created: 0, updated: 0, unchanged: 0, deleted: 0, rejected: 0 },
    tables: {},
    derivedKeys: 0,
    takeovers: [],
    warnings: [],
    error: message,
  };
}
