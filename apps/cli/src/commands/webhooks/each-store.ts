import {
  loadConfig,
  prepareConnections,
  requireConnections,
  withDatabase,
} from '@shelfsync/config';
import {
  describeFailure,
  EXIT,
  exitCodeOf,
  type Failure,
  UsageError,
} from '@shelfsync/config/errors';
import { type Cell, green, red, yellow } from '@shelfsync/output';
import { type Connection, ConnectionSubscriptions, createContext } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';

/** A user is waiting, so a call is tried fewer times than in a sync. */
const ATTEMPTS = 3;

/** One connection's part of the `--json` document. It has failed if it has a `code`. */
export interface Report {
  readonly message: string;
  readonly code?: Failure['code'];
  /** For people, under the message. */
  readonly table?: { readonly headings: string[]; readonly rows: Cell[][] };
  readonly [detail: string]: unknown;
}

export interface Job {
  readonly names: readonly string[];
  readonly readOnly?: boolean;
  /** Whether a connection must have a secret. Without names, one that has none is left out. */
  readonly needsSecret?: boolean;
  run(subscriptions: ConnectionSubscriptions, connection: Connection): Promise<Report>;
  /** For a store that is subscribed to in its admin. */
  byHand(connection: Connection): Report;
}

/** Does a job for each connection in turn. A failure does not stop the rest. */
export async function forEachStore(invocation: Invocation, job: Job): Promise<Outcome> {
  const { configFile, out, err, signal } = invocation;
  const config = await loadConfig({
    file: configFile,
    connections: job.names.length > 0 ? job.names : undefined,
    without: ['worker'],
  });
  requireConnections(config);
  const selected = select(await prepareConnections(config), job);

  const connections: (Report & { name: string; ok: boolean })[] = [];
  await withDatabase(config, { readOnly: job.readOnly }, async (database) => {
    for (const connection of selected) {
      const { name, connector } = connection;
      const store = connector.webhooks?.subscriptions;
      const warnings = new Set<string>();
      const context = createContext(
        {
          ...connection,
          retry: { ...connection.retry, attempts: connection.retry?.attempts ?? ATTEMPTS },
        },
        { signal, warn: (text) => warnings.add(text) },
      );
      const { table, ...report }: Report = store
        ? await job
            .run(new ConnectionSubscriptions(database, connection, store, context), connection)
            .catch(describeFailure)
            .then((it) => ({ ...it, message: context.client.secrets.mask(it.message) }))
        : job.byHand(connection);

      if (report.code) err.line(red('error: '), `${name}: ${report.message}`);
      else out.line(green('ok'), `  ${name}: ${report.message}`);
      if (table?.rows.length) out.table(table.headings, table.rows, '    ');
      for (const warning of warnings) err.line(yellow('warning: '), `${name}: ${warning}`);
      connections.push({ name, ok: !report.code, ...report, warnings: [...warnings] });
    }
  });
  const code = connections.find(({ ok }) => !ok)?.code;
  return { json: { ok: !code, connections }, exitCode: code ? exitCodeOf({ code }) : EXIT.done };
}

function select(connections: readonly Connection[], { names, needsSecret }: Job): Connection[] {
  const lackOf = ({ name, connector, webhooks }: Connection) => {
    if (!connector.webhooks) return `${name}: the connector ${connector.name} has no webhooks.`;
    if (webhooks || !needsSecret) return undefined;
    return `${name} has no secret for webhooks. Add "webhooks: { secret: … }" to it in the config.`;
  };
  const able = connections.filter((it) => !lackOf(it));
  if (able.length === connections.length || (names.length === 0 && able.length > 0)) return able;
  throw new UsageError(connections.flatMap((it) => lackOf(it) ?? []).join('\n'));
}
