import {
  isSynced,
  loadConfig,
  prepareConnections,
  requireConnections,
  selectConnections,
  withDatabase,
} from '@shelfsync/config';
import { EXIT, type ExitCode, exitCodeOf } from '@shelfsync/config/errors';
import type { Database } from '@shelfsync/database';
import { dim } from '@shelfsync/output';
import type { Connection, RunOptions, RunResult } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import { CommandNotifier } from './notify.ts';
import { type ReportedRun, RunReport } from './run-report.ts';

/** Long enough for a worker's ordinary run to end, and short enough not to seem hung. */
export const LOCK_TIMEOUT_MS = 5_000;

interface Selection {
  /** None means every connection. */
  readonly names: readonly string[];
  readonly streams?: readonly string[] | undefined;
  readonly dryRun?: boolean | undefined;
  /** No store will be called, so no credential is needed. */
  readonly offline?: boolean;
  /** All the runs are started at once, for a `run` that keeps them in order itself. */
  readonly overlaps?: boolean;
  /** May refuse the connections, before any of them runs. */
  readonly check?: (connections: readonly Connection[]) => Promise<void>;
}

type Run = (database: Database, connection: Connection, options: RunOptions) => Promise<RunResult>;

/** Runs each connection, and reports on them in order. A failure does not stop the rest. */
export async function runEach(
  invocation: Invocation,
  { names, streams, dryRun = false, offline = false, overlaps = false, check }: Selection,
  run: Run,
): Promise<Outcome> {
  const { configFile, out } = invocation;
  const config = await loadConfig({
    file: configFile,
    connections: names.length > 0 ? names : undefined,
    without: offline ? ['worker', 'credentials'] : ['worker'],
  });
  requireConnections(config);
  const connections = await prepareConnections(config);
  const selected = selectConnections(connections, streams);
  await check?.(selected);

  const { signal } = invocation;
  const runs: ReportedRun[] = [];
  const url = dryRun || offline ? undefined : config.notify;
  const notifier = url === undefined ? undefined : new CommandNotifier(url, invocation, config);
  await withDatabase(config, { readOnly: dryRun }, async (database) => {
    const start = (connection: Connection) => {
      const report = new RunReport(invocation, connection.name, dryRun);
      const options = {
        dryRun,
        history: config.history,
        lockWaitMs: LOCK_TIMEOUT_MS,
        signal,
        onEvent: report.onEvent,
      };
      return { report, running: run(database, connection, options) };
    };
    const started = overlaps ? selected.map(start) : [];
    for (const [at, connection] of selected.entries()) {
      if (at > 0) out.line();
      const { report, running } = started[at] ?? start(connection);
      report.showProgress();
      const result = await running;
      runs.push(report.end(result));
      await notifier?.afterRun(database, result);
    }
  }).catch(async (error) => {
    await notifier?.afterError(
      selected.slice(runs.length).map(({ name }) => name),
      error,
    );
    throw error;
  });

  const skipped = connections.filter((it) => !isSynced(it)).map(({ name }) => name);
  if (skipped.length > 0) out.line(dim(`Skipped, as they have no mapping: ${skipped.join(', ')}.`));
  if (dryRun) out.line(dim('This was a dry run: nothing was written.'));
  return { json: { runs, skipped, dryRun }, exitCode: exitCodeOfRuns(runs) };
}

export function exitCodeOfRuns(runs: readonly RunResult[]): ExitCode {
  const codes = runs
    .flatMap((run) => [run, ...run.streams])
    .map(({ status, errorCode = 'FAILED' }) => {
      if (status === 'succeeded') return EXIT.done;
      return status === 'partial' ? EXIT.rejects : exitCodeOf({ code: errorCode });
    });
  return [EXIT.failed, EXIT.usage, EXIT.rejects].find((code) => codes.includes(code)) ?? EXIT.done;
}
