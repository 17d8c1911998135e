import { loadConfig, withDatabase } from '@shelfsync/config';
import { UsageError } from '@shelfsync/config/errors';
import { deliverTo } from '@shelfsync/delivery';
import { dim } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { exitCodeOfRuns, LOCK_TIMEOUT_MS } from '../sync/run-each.ts';
import { DeliveryReport, type ReportedDelivery } from './report.ts';

interface Options {
  readonly dryRun?: boolean;
  readonly full?: boolean;
  readonly record?: string;
  readonly replay?: string;
  /** For `rejects retry`. */
  readonly retryRejects?: boolean;
}

export interface Delivered extends Outcome {
  readonly json: { readonly runs: readonly ReportedDelivery[]; readonly dryRun: boolean };
}

/** Delivers to each destination in turn, and reports as it goes. A failure does not stop the rest. */
export async function deliver(
  invocation: Invocation,
  names: readonly string[],
  { dryRun = false, full, record, replay, retryRejects }: Options,
): Promise<Delivered> {
  const { configFile, out, signal } = invocation;
  const isReplay = replay !== undefined;
  const config = await loadConfig({
    file: configFile,
    connections: [],
    destinations: names.length > 0 ? names : 'all',
    without: isReplay ? ['worker', 'credentials'] : ['worker'],
  });
  const { destinations = [], history } = config;
  if (destinations.length === 0) {
    throw new UsageError(`${config.file} has no destinations. Add one under "destinations".`);
  }
  const run =
    record === undefined && !isReplay
      ? deliverTo
      : (await import('./recordings.ts')).recordingDeliverer({ record, replay });

  const runs: ReportedDelivery[] = [];
  await withDatabase(config, { readOnly: dryRun || isReplay }, async (database) => {
    for (const destination of destinations) {
      if (runs.length > 0) out.line();
      const report = new DeliveryReport(invocation, destination.name);
      const { onEvent, onNote } = report;
      const options = { dryRun, full, retryRejects, history, signal, onEvent, onNote };
      runs.push(
        report.end(await run(database, destination, { ...options, lockWaitMs: LOCK_TIMEOUT_MS })),
      );
    }
  });
  if (dryRun) out.line(dim('This was a dry run: nothing was sent.'));
  return { json: { runs, dryRun }, exitCode: exitCodeOfRuns(runs) };
}
