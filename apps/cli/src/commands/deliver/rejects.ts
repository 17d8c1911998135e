// A destination's part in `rejects`, `rejects retry` and `rejects dismiss`.
import { loadConfig, withDatabase } from '@shelfsync/config';
import { EXIT, UsageError } from '@shelfsync/config/errors';
import { type DeliveryStatus, dismissFlags, listDeliveryProblems } from '@shelfsync/delivery';
import { bold, clockTime, counted, dim, type Printer, yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { readHistory } from '../history/history.ts';
import { retry as retryConnections } from '../sync/offline.ts';
import { deliver } from './deliver.ts';

export function printProblems(out: Printer, problems: readonly DeliveryStatus[]): void {
  for (const problem of problems) {
    const { destination, status, remoteNo, runId, updatedAt } = problem;
    const label = `${problem.entitySet} ${problem.label}${remoteNo ? ` (${remoteNo})` : ''}`;
    out.line(
      bold(destination),
      '  ',
      label,
      '  ',
      yellow(status),
      '  ',
      dim(`run ${runId}, ${clockTime(updatedAt)}`),
    );
    out.line('  ', problem.reason ?? '');
    out.line();
  }
  const has = (status: string) => problems.some((it) => it.status === status);
  if (has('rejected'))
    out.line('Once the cause is fixed in the destination, run "shelfsync rejects retry".');
  if (has('flagged'))
    out.line(
      'Once a flagged order is dealt with, run "shelfsync rejects dismiss DESTINATION ORDER".',
    );
}

/** With the keys of a connection's reject too, so that a script can read both alike. */
export function asReject(problem: DeliveryStatus): object {
  const { destination, label: id, entitySet, updatedAt } = problem;
  return {
    connection: destination,
    id,
    path: entitySet,
    problems: [],
    readAt: updatedAt,
    payload: null,
    ...problem,
  };
}

/** Without names, it calls only the destinations that have rejects. */
export async function retry(invocation: Invocation, names: readonly string[]): Promise<Outcome> {
  const { destinations, hasConnections } = await readHistory(
    invocation,
    async (database, config) => {
      const listed = (config.listedDestinations ?? []).map(({ name }) => name);
      const problems = names.length > 0 ? [] : await listDeliveryProblems(database);
      const rejecting = problems
        .filter(({ status }) => status === 'rejected')
        .map((it) => it.destination);
      return {
        destinations: listed.filter((name) => names.includes(name) || rejecting.includes(name)),
        hasConnections: config.listed.length > 0,
      };
    },
  );
  if (destinations.length === 0) return retryConnections(invocation, names);

  const connections = names.filter((name) => !destinations.includes(name));
  const isAnyAsked = connections.length > 0 || (names.length === 0 && hasConnections);
  const mapped = isAnyAsked ? await retryConnections(invocation, connections) : undefined;
  const sent = await deliver(invocation, destinations, { retryRejects: true });
  const { runs = [], skipped = [] } = (mapped?.json ?? {}) as {
    runs?: unknown[];
    skipped?: string[];
  };
  const codes = [mapped?.exitCode, sent.exitCode];
  return {
    json: { runs: [...runs, ...sent.json.runs], skipped, dryRun: false },
    exitCode: [EXIT.failed, EXIT.usage, EXIT.rejects].find((code) => codes.includes(code)),
  };
}

export async function dismiss(
  { configFile, out }: Invocation,
  destination: string,
  orders: readonly string[],
  { all = false }: { readonly all?: boolean },
): Promise<Outcome> {
  if (all === orders.length > 0) throw new UsageError('Name the orders, or give --all.');
  const config = await loadConfig({
    file: configFile,
    connections: [],
    without: ['worker', 'credentials'],
  });
  const dismissed = await withDatabase(config, {}, (database) =>
    dismissFlags(database, destination, all ? 'all' : orders),
  );
  if (dismissed.length === 0) {
    throw new UsageError(`${destination} has no such flagged order. See "shelfsync rejects".`);
  }
  out.line(
    `Dismissed ${counted(dismissed.length, 'flag')}: ${dismissed.map((it) => it.reference).join(', ')}`,
  );
  return { json: { dismissed } };
}
