import { syncConnection } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../cli/action.ts';
import { runEach } from './run-each.ts';

interface Options {
  readonly full?: boolean;
  readonly incremental?: boolean;
  readonly dryRun?: boolean;
  readonly allowMassDelete?: boolean;
  readonly acceptStore?: boolean;
}

export function sync(
  invocation: Invocation,
  names: readonly string[],
  { full, incremental, dryRun, allowMassDelete, acceptStore }: Options,
): Promise<Outcome> {
  const mode = full ? 'full' : incremental ? 'incremental' : undefined;
  return runEach(invocation, { names, dryRun }, (database, connection, options) =>
    syncConnection(database, connection, { ...options, mode, allowMassDelete, acceptStore }),
  );
}
