import { type Config, loadConfig, prepareConnections, withDatabase } from '@shelfsync/config';
import { describeFailure, EXIT, exitCodeOf } from '@shelfsync/config/errors';
import { checkDestination, type Destination, settingProblems } from '@shelfsync/delivery';
import { Secrets } from '@shelfsync/http';
import type { Table } from '@shelfsync/mapping';
import { green, red, yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { check } from './check.ts';
import { type CheckedSchedule, checkSchedule, describeSchedule } from './schedules.ts';

/** A user is waiting, so a call is tried fewer times than in a delivery. */
const ATTEMPTS = 2;

interface Finding {
  readonly ok: boolean;
  readonly message: string;
  readonly code?: string;
}

interface CheckedDestination extends Finding {
  readonly name: string;
  readonly warnings: readonly string[];
  readonly schedules: readonly CheckedSchedule[];
}

/** Checks the connections, and then the destinations. */
export async function checkAll(
  invocation: Invocation,
  names: readonly string[],
  { offline = false }: { readonly offline?: boolean },
): Promise<Outcome> {
  const file = invocation.configFile;
  // If this fails, `check` fails too, and with all the file's problems at once.
  const without = ['worker', 'credentials'] as const;
  const listing = await loadConfig({ file, connections: [], without }).catch(() => undefined);
  const targets = (listing?.listedDestinations ?? [])
    .map(({ name }) => name)
    .filter((name) => names.length === 0 || names.includes(name));
  if (!listing || targets.length === 0) return check(invocation, names, { offline });

  const others = names.filter((name) => !targets.includes(name));
  const hasConnections = names.length > 0 ? others.length > 0 : listing.listed.length > 0;
  const first = hasConnections ? await check(invocation, others, { offline }) : undefined;

  const config = await loadConfig({
    file,
    connections: [],
    destinations: targets,
    without: offline ? without : ['worker'],
  });
  // Without the connections, as when one's variable is not set, only the stored tables are known.
  const connections = await loadConfig({ file, without })
    .then(prepareConnections)
    .catch(() => []);
  const tables = connections.flatMap((connection) => connection.tables);
  const destinations: CheckedDestination[] = [];
  for (const destination of config.destinations ?? []) {
    const { name } = destination;
    const schedule = config.listedDestinations?.find((it) => it.name === name)?.schedule;
    const schedules = schedule ? [checkSchedule(schedule, new Date())] : [];
    const warnings = schedules.flatMap((it) => it.warning ?? []);
    const finding = offline
      ? checkSettings(destination, tables, warnings)
      : await signIn(config, destination, tables, warnings);
    destinations.push(printDestination(invocation, { name, ...finding, warnings, schedules }));
  }

  const code = destinations.find(({ ok }) => !ok)?.code;
  const exitCode = first?.exitCode || (code ? exitCodeOf({ code }) : EXIT.done);
  const json = { database: null, connections: [], ...Object(first?.json), destinations };
  return { json: { ...json, ok: exitCode === EXIT.done }, exitCode };
}

function checkSettings(
  destination: Destination,
  tables: readonly Table[],
  warnings: string[],
): Finding {
  const byName = new Map(tables.map((table) => [table.name, table]));
  const message = settingProblems(destination, byName, (text) => warnings.push(text)).join('\n');
  return message ? { ok: false, code: 'CONFIG', message } : { ok: true, message: 'not called' };
}

/** `tables` are those that the connections declare, which may not exist yet. */
async function signIn(
  config: Config,
  destination: Destination,
  tables: readonly Table[],
  warnings: string[],
): Promise<Finding> {
  const secrets = new Secrets();
  const warn = (text: string) => warnings.push(secrets.mask(text));
  const retry = { ...destination.retry, attempts: destination.retry?.attempts ?? ATTEMPTS };
  try {
    const message = await withDatabase(config, { readOnly: true }, (database) =>
      checkDestination(database, { ...destination, retry }, tables, { secrets, warn }),
    );
    return { ok: true, message };
  } catch (error) {
    const { code, message } = describeFailure(error);
    return { ok: false, code, message: secrets.mask(message) };
  }
}

function printDestination(
  { out, err }: Invocation,
  checked: CheckedDestination,
): CheckedDestination {
  for (const line of checked.message.split('\n')) {
    if (checked.ok) out.line(green('ok'), `  ${checked.name}: ${line}`);
    else err.line(red('error: '), `${checked.name}: ${line}`);
  }
  for (const schedule of checked.schedules) out.line('    ', describeSchedule(schedule));
  for (const warning of checked.warnings) out.line('    ', yellow('warning: '), warning);
  return checked;
}
