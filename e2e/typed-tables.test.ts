import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toyStore } from '@shelfsync/commerce/test/toy-store';
import { ensureTables } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { BUILT_IN_TABLES, STREAM_TABLES } from '@shelfsync/tables';
import { getTableName } from 'drizzle-orm';
import { drizzle as libsql } from 'drizzle-orm/libsql/sqlite3';
import { drizzle as postgres } from 'drizzle-orm/node-postgres';
import { getTableConfig as pgConfig } from 'drizzle-orm/pg-core';
import { getTableConfig as sqliteConfig } from 'drizzle-orm/sqlite-core';
import ts from 'typescript';
import { describe, expect, it, onTestFinished } from 'vitest';
import { project } from './command.ts';

const VALUES = {
  code: 'A',
  text: 'é',
  integer: -3,
  decimal: 12.5,
  boolean: true,
  date: '2030-01-31',
  datetime: '2030-01-31T12:00:00.000Z',
  json: { a: [1] },
};
const OWN = {
  no: 60000,
  name: 'default',
  key: ['a_text', 'a_code'],
  fields: Object.keys(VALUES).map((type, at) => ({ no: at + 1, name: `a_${type}`, type })),
};
const elements = ['a_text', 'a_code'].map((field, at) => ({
  sequence: 3 + at,
  type: 'Element',
  table: OWN.name,
  field,
  source: `/all/one/${field}`,
}));
const MAPPING = {
  tables: [OWN],
  mappings: [
    { sequence: 1, type: 'TableNode', source: '/all' },
    { sequence: 2, type: 'RecordNode', source: '/all/one', table: OWN.name },
    ...elements,
  ],
};

/** A file from which drizzle can be imported. */
function moduleFile(name, code) {
  const folder = mkdtempSync(join(import.meta.dirname, 'node_modules', '.typed-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), code);
  return join(folder, name);
}

describe.each(DIALECTS)('drizzle tables on %s', (dialect) => {
  const isPg = dialect === 'postgres';
  const entry = isPg ? 'pg' : 'sqlite';

  /** Each column as `name type required default`, and the key. */
  function declared(table) {
    const { columns, primaryKeys } = (isPg ? pgConfig : sqliteConfig)(table);
    return {
      columns: columns.map(
        (it) => `${it.name} ${it.getSQLType()} ${it.notNull} ${it.default ?? null}`,
      ),
      key: primaryKeys[0].columns.map(({ name }) => name),
    };
  }

  async function created({ sql }, name) {
    const rows = await sql(
      isPg
        ? `select attname as name, format_type(atttypid, null) as type, attnotnull as required,
             pg_get_expr(adbin, adrelid) as initial, coalesce(array_position(conkey, attnum), 0) as place
           from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
           join pg_constraint on conrelid = attrelid and contype = 'p'
           where attrelid = '"${name}"'::regclass and attnum > 0 order by attnum`
        : `select name, lower(type) as type, "notnull" as required, dflt_value as initial, pk as place
           from pragma_table_info('${name}')`,
    );
    const key = rows.filter(({ place }) => place > 0).sort((a, b) => a.place - b.place);
    return {
      columns: rows.map((it) => `${it.name} ${it.type} ${Boolean(it.required)} ${it.initial}`),
      key: key.map(({ name }) => name),
    };
  }

  it('are all exported, and match the tables that a sync creates', async () => {
    const place = await testDatabase(dialect);
    const database = await place.open();
    await toyStore(database).sync();
    await database.transaction((it) => ensureTables(it, STREAM_TABLES));
    const tables = Object.values(await import(`../dist/schema-${entry}.js`));

    expect(tables.map(getTableName).sort()).toEqual(Object.keys(BUILT_IN_TABLES).sort());
    for (const table of tables) {
      expect(declared(table)).toEqual(await created(place, getTableName(table)));
    }
  });

  it("are printed for a mapping's own tables, and read a value of each type", async () => {
    const place = await testDatabase(dialect);
    const row = Object.fromEntries(OWN.fields.map(({ name, type }) => [name, VALUES[type]]));
    await (await place.open()).transaction(async (it) => {
      await ensureTables(it, [OWN]);
      await it.insert(OWN, [row]);
    });
    const { stdout } = await project({ 'own.yaml': MAPPING }).run('schema', entry, 'own.yaml');
    const { default$: table } = await import(moduleFile('schema.mjs', stdout));
    const db = (isPg ? postgres : libsql)(place.url);
    onTestFinished(() => (isPg ? db.$client.end() : db.$client.close()));

    expect(declared(table)).toEqual(await created(place, OWN.name));
    const [read] = await db.select().from(table);
    const datetime = isPg ? new Date(VALUES.datetime) : VALUES.datetime;
    expect(Object.values(read)).toEqual(Object.values({ ...VALUES, datetime }));
    expect(Object.keys(read)).toContain('aDatetime');
  });
});

it('gives the compiler the names and types of the columns', () => {
  const sources = ['sqlite', 'pg'].map((entry) => {
    const database = entry === 'pg' ? 'PgDatabase<never>' : "BaseSQLiteDatabase<'async', unknown>";
    const code = `
      import type { ${database.split('<')[0]} } from 'drizzle-orm/${entry}-core';
      import { eq } from 'drizzle-orm';
      import { item } from '../../../entries/schema-${entry}.ts';
      declare const db: ${database};
      export const rows: Promise<{ no: string; unitPrice: number | null }[]> =
        db.select().from(item).where(eq(item.blocked, false));
      db.insert(item).values({ no: 'A' });
      // @ts-expect-error
      item.unit_price;
      // @ts-expect-error
      eq(item.unitPrice, 'cheap');
      // @ts-expect-error
      db.insert(item).values({ description: 'without a key' });`;
    return moduleFile('use.mts', code);
  });
  const options = { strict: true, noEmit: true, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram(sources, { ...options, allowImportingTsExtensions: true });
  const problems = sources.flatMap((path) =>
    program.getSemanticDiagnostics(program.getSourceFile(path)),
  );
  expect(
    problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  ).toEqual([]);
});
