import { formatDuration } from '@shelfsync/http';
import { counted, durationMsOf, takeoverNote, withCommas } from '@shelfsync/output';
import type { RunEvent, StreamResult } from '@shelfsync/sync';
import type { Job } from './job.ts';
import type { Log } from './log.ts';

/** A mapping that fits no record must not flood the log: `shelfsync rejects` has them all. */
const MAX_LOGGED_REJECTS = 10;
const LONG_WAIT_MS = 5000;

interface Origin extends Pick<Job, 'connection' | 'stream'> {
  readonly cause: Job['cause'] | 'webhook';
}

/** The log lines of one run, each with its connection and run id. */
export class RunLog {
  readonly #cause: Origin['cause'];
  /** Refreshes may come several a second. */
  readonly #routineLevel: 'info' | 'debug';
  #log: Log;
  #rejects = 0;

  constructor(log: Log, { connection, stream, cause }: Origin) {
    this.#log = log.child({ connection, stream });
    this.#cause = cause;
    this.#routineLevel = cause === 'webhook' ? 'debug' : 'info';
  }

  record(event: RunEvent): void {
    if (event.type === 'started') {
      this.#log = this.#log.child({ runId: event.run.id });
      this.#log[this.#routineLevel]({ cause: this.#cause }, 'started');
    } else if (event.type === 'progress') {
      this.#log.debug({ counts: event.run.counts }, 'committed');
    } else if (event.type === 'message') {
      const { method, url, status, error, attempt, durationMs } = event.message;
      const fields = { status, error, attempt, durationMs: Math.round(durationMs) };
      this.#log.debug(fields, `called ${method} ${url}`);
    } else if (event.type === 'wait') {
      const { reason, ms, detail = `(${reason})` } = event.wait;
      const level = ms >= LONG_WAIT_MS ? 'info' : 'debug';
      this.#log[level]({ reason, waitMs: ms }, `waiting ${formatDuration(ms)} ${detail}`);
    } else if (event.type === 'reject' && ++this.#rejects <= MAX_LOGGED_REJECTS) {
      const { id, reason } = event.reject;
      this.#log.warn({ record: id, error: reason }, 'rejected a record');
    }
  }

  end(run: StreamResult): void {
    const { status, mode, calls, counts, error, errorCode } = run;
    const durationMs = durationMsOf(run);
    const fields = { status, mode, durationMs, calls, counts };
    const took = formatDuration(durationMs);
    for (const takeover of run.takeovers ?? []) this.#log.info(takeoverNote(takeover));
    for (const warning of run.warnings) this.#log.warn(warning);
    if (status === 'failed') {
      this.#log.error({ ...fields, error, errorCode }, `failed after ${took}`);
    } else if (status === 'interrupted') {
      const message = `interrupted after ${took}, to be resumed from its last commit`;
      if (errorCode) this.#log.warn({ ...fields, error, errorCode }, message);
      else this.#log.info(fields, message);
    } else {
      const level = status === 'partial' ? 'warn' : this.#routineLevel;
      this.#log[level](fields, `finished in ${took} (${mode}): ${describeCounts(run)}`);
    }
  }
}

function describeCounts({ counts: { seen, ...outcomes } }: StreamResult): string {
  const parts = Object.entries(outcomes)
    .filter(([, count]) => count > 0)
    .map(([outcome, count]) => `${withCommas(count)} ${outcome}`);
  return [`${counted(seen, 'record')} read`, ...parts].join(', ');
}
