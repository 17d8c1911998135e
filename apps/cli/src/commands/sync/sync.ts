import { RunQueue, syncConnection } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import type { Syncer } from './recordings.ts';
import { runEach } from './run-each.ts';

interface Options {
  readonly full?: boolean;
  readonly incremental?: boolean;
  readonly stream?: readonly string[];
  readonly dryRun?: boolean;
  readonly allowMassDelete?: boolean;
  readonly acceptStore?: boolean;
  readonly acceptMapping?: boolean;
  readonly record?: string;
  readonly replay?: string;
}

export async function sync(
  invocation: Invocation,
  names: readonly string[],
  {
    full,
    incremental,
    stream: streams,
    dryRun,
    allowMassDelete,
    acceptStore,
    acceptMapping,
    record,
    replay,
  }: Options,
): Promise<Outcome> {
  const mode = full ? 'full' : incremental ? 'incremental' : undefined;
  const usesRecording = record !== undefined || replay !== undefined;
  const syncer: Syncer = usesRecording
    ? (await import('./recordings.ts')).recordingSyncer({ record, replay, mode })
    : { run: syncConnection };
  // A dry run prints its changes as it goes, and a replay takes over the whole process's network.
  const overlaps = !dryRun && !usesRecording;
  const queue = overlaps ? new RunQueue({ acceptStore }) : undefined;
  const offline = replay !== undefined;
  const selection = { names, streams, dryRun, offline, overlaps, check: syncer.check };
  return runEach(invocation, selection, (database, connection, options) =>
    syncer.run(database, connection, {
      ...options,
      queue,
      mode,
      streams,
      allowMassDelete,
      acceptStore,
      acceptMapping,
    }),
  );
}
