import { loadConfig, prepareConnections } from '@shelfsync/config';
import { type DrizzleDialect, printDrizzleSchema } from '@shelfsync/database/drizzle/print';
import type { Table } from '@shelfsync/mapping';
import { ITEM_TABLES, withDefaults } from '@shelfsync/tables';
import type { Invocation, Outcome } from '../../action.ts';
import { optionalConfig } from '../mapping/config.ts';
import { loadMapping } from '../mapping/inputs.ts';

export async function schema(
  invocation: Invocation,
  dialect: DrizzleDialect,
  mapping: string | undefined,
): Promise<Outcome> {
  const tables =
    mapping === undefined
      ? await configuredTables(invocation)
      : (await loadMapping(mapping, await optionalConfig(invocation))).tables;
  const code = printDrizzleSchema(dialect, tables.map(withDefaults));
  invocation.out.content(code);
  return { json: { dialect, tables: tables.map(({ name }) => name), code } };
}

/** A table that several connections declare has the fields of them all. */
async function configuredTables({ configFile }: Invocation): Promise<readonly Table[]> {
  const config = await loadConfig({ file: configFile, without: ['worker', 'credentials'] });
  const merged = new Map<string, Table>();
  for (const table of (await prepareConnections(config)).flatMap(({ tables }) => tables)) {
    const known = merged.get(table.name)?.fields ?? [];
    const added = table.fields.filter(({ name }) => !known.some((field) => field.name === name));
    merged.set(table.name, { ...table, fields: [...known, ...added] });
  }
  return merged.size > 0 ? [...merged.values()] : ITEM_TABLES;
}
