import { relative } from 'node:path';
import {
  type Config,
  loadConfig,
  prepareConnections,
  requireConnections,
  withDatabase,
} from '@shelfsync/config';
import { CommandError } from '@shelfsync/config/errors';
import type { Context } from '@shelfsync/connector-kit';
import { checkDatabase, planTables } from '@shelfsync/database';
import { counted, green } from '@shelfsync/output';
import { type Connection, checkIdentity, createContext } from '@shelfsync/sync';
import type { Invocation } from '../../action.ts';
import { attempt, type Checked, report, type Trial, withFewAttempts } from './checked.ts';
import { checkSchedules } from './schedules.ts';

/** Checks the named connections, or all, and the database that they write. */
export async function checkConnections(
  invocation: Invocation,
  names: readonly string[],
  offline: boolean,
): Promise<{ database: Checked | null; connections: Checked[] }> {
  const config = await loadConfig({
    file: invocation.configFile,
    connections: names.length > 0 ? names : undefined,
    without: offline ? ['worker', 'credentials'] : names.length > 0 ? ['worker'] : [],
  });
  requireConnections(config);
  const prepared = await prepareConnections(config);
  invocation.out.line(green('ok'), `  ${relative('.', config.file)} and its mappings are valid`);

  const found = offline ? null : await attempt(() => tryDatabase(config, prepared));
  const database = found && report(invocation, { name: 'database', ...found });
  const connections: Checked[] = [];
  for (const connection of prepared) {
    const { name, mappings } = connection;
    const finding = await attempt(async (trial) => {
      for (const { warnings } of mappings.values()) for (const text of warnings) trial.warn(text);
      return offline ? 'not called' : tryStore(connection, trial);
    });
    const schedules = config.connections
      .filter((it) => it.name === name)
      .flatMap((it) => checkSchedules(it, new Date()));
    connections.push(report(invocation, { name, ...finding, schedules }));
  }
  return { database, connections };
}

function tryDatabase(config: Config, connections: readonly Connection[]): Promise<string> {
  return withDatabase(config, { readOnly: true }, async (database) => {
    const { isSetUp } = await checkDatabase(database);
    for (const connection of connections) {
      await planTables(database, connection.tables);
      for (const stream of connection.streams) {
        await checkIdentity(database, connection, stream).catch((error: Error) => {
          throw Object.assign(error, { message: `${connection.name}: ${error.message}` });
        });
      }
    }
    return database.location + (isSetUp ? '' : ' will be set up by the first sync');
  });
}

async function tryStore(connection: Connection, trial: Trial): Promise<string> {
  let calls = 0;
  const context = createContext(withFewAttempts(connection), {
    ...trial,
    onMessage: () => calls++,
  });
  const { id, count } = await connection.connector.describe(context);
  await tryStreams(connection, context);
  if (calls === 0) return 'it has no call that is safe to try';
  return count === undefined ? id : `${id}, ${counted(count, 'record')}`;
}

/** Throws one error that names all the scopes that any of them lacks. */
async function tryStreams({ streams }: Connection, context: Context): Promise<void> {
  const lacking: string[] = [];
  for (const stream of streams) {
    const own = { ...context, stream: { since: stream.since, personalData: stream.personalData } };
    const scopes = (await stream.missingScopes?.(own)) ?? [];
    const noun = scopes.length > 1 ? 'scopes' : 'scope';
    if (scopes.length > 0)
      lacking.push(`The stream ${stream.name} lacks the ${noun} ${scopes.join(', ')}.`);
    else await stream.describe?.(own);
  }
  if (lacking.length > 0) {
    throw new CommandError(
      `${lacking.join(' ')} Grant what is missing in the store's admin, or turn the stream off.`,
    );
  }
}
