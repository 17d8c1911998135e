import { relative } from 'node:path';
import type { Config } from '@shelfsync/config';
import {
  loadConfig,
  prepareConnections,
  requireConnections,
  withDatabase,
} from '@shelfsync/config';
import { describeFailure, EXIT, exitCodeOf, type Failure } from '@shelfsync/config/errors';
import { checkDatabase, planTables } from '@shelfsync/database';
import { Secrets } from '@shelfsync/http';
import { counted, green, red, yellow } from '@shelfsync/output';
import { type Connection, checkIdentity, createContext } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import { type CheckedSchedule, checkSchedules, describeSchedule } from './schedules.ts';
import { checkStreams } from './streams.ts';

/** A user is waiting, so a call is tried fewer times than in a sync. */
const ATTEMPTS = 2;

interface Checked {
  readonly name: string;
  readonly ok: boolean;
  /** What was found, or what is wrong. */
  readonly message: string;
  readonly code?: Failure['code'];
  readonly warnings: readonly string[];
  readonly schedules?: readonly CheckedSchedule[];
}

export async function check(
  invocation: Invocation,
  names: readonly string[],
  { offline = false }: { readonly offline?: boolean },
): Promise<Outcome> {
  const config = await loadConfig({
    file: invocation.configFile,
    connections: names.length > 0 ? names : undefined,
    without: offline ? ['worker', 'credentials'] : names.length > 0 ? ['worker'] : [],
  });
  requireConnections(config);
  const prepared = await prepareConnections(config);
  invocation.out.line(green('ok'), `  ${relative('.', config.file)} and its mappings are valid`);

  const database = offline ? null : print(invocation, await tryDatabase(config, prepared));
  const connections: Checked[] = [];
  for (const connection of prepared) {
    const checked = await checkConnection(connection, offline);
    const schedules = config.connections
      .filter(({ name }) => name === connection.name)
      .flatMap((it) => checkSchedules(it, new Date()));
    const warnings = [...checked.warnings, ...schedules.flatMap((it) => it.warning ?? [])];
    connections.push(print(invocation, { ...checked, warnings, schedules }));
  }

  const failed = [database, ...connections].find((checked) => checked?.ok === false);
  const exitCode = failed?.code ? exitCodeOf({ code: failed.code }) : EXIT.done;
  return { json: { ok: !failed, database, connections }, exitCode };
}

async function tryDatabase(config: Config, connections: readonly Connection[]): Promise<Checked> {
  const checked = { name: 'database', warnings: [] };
  try {
    const message = await withDatabase(config, { readOnly: true }, async (database) => {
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
    return { ...checked, ok: true, message };
  } catch (error) {
    return { ...checked, ok: false, ...describeFailure(error) };
  }
}

async function checkConnection(connection: Connection, offline: boolean): Promise<Checked> {
  const warnings = [...connection.mappings.values()].flatMap((mapping) => mapping.warnings);
  const checked = { name: connection.name, warnings };
  if (offline) return { ...checked, ok: true, message: 'not called' };

  const secrets = new Secrets();
  let calls = 0;
  try {
    const retry = { ...connection.retry, attempts: connection.retry?.attempts ?? ATTEMPTS };
    const context = createContext(
      { ...connection, retry },
      { secrets, warn: (text) => warnings.push(secrets.mask(text)), onMessage: () => calls++ },
    );
    const { id, count } = await connection.connector.describe(context);
    await checkStreams(connection, context);
    const found = count === undefined ? id : `${id}, ${counted(count, 'record')}`;
    const message = calls > 0 ? secrets.mask(found) : 'it has no call that is safe to try';
    return { ...checked, ok: true, message };
  } catch (error) {
    const { code, message } = describeFailure(error);
    return { ...checked, ok: false, code, message: secrets.mask(message) };
  }
}

function print({ out, err }: Invocation, checked: Checked): Checked {
  const { name, ok, message, warnings, schedules = [] } = checked;
  if (ok) out.line(green('ok'), `  ${name}: ${message}`);
  else err.line(red('error: '), `${name}: ${message.replace(/\n\s*/g, ' ')}`);
  for (const schedule of schedules) out.line('    ', describeSchedule(schedule));
  for (const warning of warnings) out.line('    ', yellow('warning: '), warning);
  return checked;
}
