import { UsageError } from '@shelfsync/config/errors';
import { listRuns, type Run } from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import {
  clockTime,
  dim,
  durationMsOf,
  type Printer,
  printRunSummary,
  red,
  streamLabel,
  styledStatus,
} from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { type ListOptions, listHistory, printMore } from './history.ts';

const COUNTS = ['seen', 'created', 'updated', 'deleted', 'rejected'] as const;

export async function runs(
  invocation: Invocation,
  connection: string | undefined,
  options: ListOptions & { readonly run?: number; readonly refreshes?: boolean },
): Promise<Outcome> {
  const { out } = invocation;
  const listed = await listHistory(invocation, connection, options, (database, limit) =>
    listRuns(database, { connection, id: options.run, refreshes: options.refreshes, limit }),
  );
  const [newest] = listed.items;

  if (options.run !== undefined) {
    if (!newest) throw new UsageError(`There is no run ${options.run}. See "shelfsync runs".`);
    printRun(out, newest);
  } else if (newest) {
    printRuns(out, listed.items);
    printMore(out, listed);
  } else if (options.refreshes) {
    out.line('No webhook has caused a run yet.');
  } else {
    out.line('No runs yet. Start one with "shelfsync sync".');
  }
  const all = listed.items.map((run) => ({ ...run, durationMs: durationMsOf(run) }));
  return { json: { runs: all, more: listed.more } };
}

function printRun(out: Printer, run: Run): void {
  printRunSummary(out, run);
  if (run.error) out.line('  ', red('error: '), run.error);
  out.line(dim(`  Started ${clockTime(run.startedAt)}. Calls: shelfsync messages --run ${run.id}`));
}

function printRuns(out: Printer, all: readonly Run[]): void {
  out.table(
    ['run', 'connection', 'started', 'mode', 'status', 'took', 'calls', ...COUNTS],
    all.map((run) => [
      String(run.id),
      streamLabel(run),
      clockTime(run.startedAt),
      run.mode,
      styledStatus(run.status),
      formatDuration(durationMsOf(run)),
      run.calls,
      ...COUNTS.map((name) => run.counts[name]),
    ]),
  );
  const failed = all.find((run) => run.error);
  if (failed) out.line(red(`Run ${failed.id}: `), failed.error ?? '');
}
