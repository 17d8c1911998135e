import {
  connectionTable,
  type Database,
  DELIVERY_STREAM,
  deliveryTable,
  type Reader,
  readTables,
  streamTable,
  type TablesByName,
} from '@shelfsync/database';
import { didYouMean, type Table } from '@shelfsync/mapping';
import { createContext } from '@shelfsync/sync';
import type { DestinationSession } from './contract.ts';
import { asConnection, type Destination, personalFields } from './destination.ts';
import { DeliveryError } from './errors.ts';

/** Signs in and verifies all that the settings name. It gives the destination's name, or throws. */
export async function checkDestination(
  database: Database,
  destination: Destination,
  declared: readonly Table[],
  options: Parameters<typeof createContext>[1] = {},
): Promise<string> {
  const stored = await readTables(database);
  const tables = new Map([...stored, ...declared.map((it) => [it.name, it] as const)]);
  const context = createContext(asConnection(destination), options);
  const problems = settingProblems(destination, tables, context.warn);
  const session = await destination.type.open({ ...context, conceal() {} });
  await checkIdentity(database, destination, session);
  throwProblems([...problems, ...((await session.verify?.()) ?? [])]);
  return session.name;
}

/** What is wrong with the settings, as far as the tables show. */
export function settingProblems(
  { type, settings, profile }: Destination,
  tables: TablesByName,
  warn: (text: string) => void,
): string[] {
  const problems: string[] = [];
  if (type.profile !== undefined && type.profile !== profile) {
    problems.push(`Set "profile: ${type.profile}" in the config, so that keys and texts fit.`);
  }
  for (const set of type.entitySets(settings)) {
    const names = tables.get(set.table)?.fields.map(({ name }) => name);
    if (!names) {
      const hint = didYouMean(set.table, [...tables.keys()]) ?? 'Sync first.';
      warn(`There is no table ${set.table} to send to ${set.name}. ${hint}`);
      continue;
    }
    for (const field of Object.values(set.fields).filter((it) => !names.includes(it))) {
      const hint = didYouMean(field, names) ?? `It has: ${names.join(', ')}.`;
      problems.push(`${set.name} reads ${set.table}.${field}, which does not exist. ${hint}`);
    }
    if (personalFields(set, tables.values()).some((field) => set.key.includes(field))) {
      problems.push(`The key of ${set.name} is remembered, so it cannot be personal data.`);
    }
  }
  return problems;
}

export function throwProblems(problems: readonly string[]): void {
  if (problems.length > 0) throw new DeliveryError('CONFIG', problems.join('\n'));
}

/** What is remembered holds for one company. Another would seem to have records that it lacks. */
export async function checkIdentity(
  reader: Reader,
  { name }: Destination,
  session: DestinationSession,
): Promise<void> {
  const synced = { where: { connection: name }, except: { stream: [DELIVERY_STREAM] } };
  if (await reader.findOne(streamTable, synced)) {
    throwProblems([
      `The database has a connection named ${name}. Give the destination another name.`,
    ]);
  }
  const known = await reader.findOne(connectionTable, { where: { connection: name } });
  if (!known?.storeId || known.storeId === session.id) return;
  if (!(await reader.findOne(deliveryTable, { where: { destination: name } }))) return;
  throw new DeliveryError(
    'WRONG_DESTINATION',
    `It has delivered to ${known.storeTraits ?? known.storeId}, but now points at another company, ${session.name}. ` +
      'Nothing was sent. Point it back, or add a destination under a new name.',
  );
}
