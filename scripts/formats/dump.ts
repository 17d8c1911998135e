// A database as SQL text, read from its own catalogue and not from shelfsync's idea of it.
import type { ScratchDatabase } from '@shelfsync/test-support/scratch-database';

type Sql = ScratchDatabase['sql'];

export const FOLDER = new URL('../../packages/database/formats/', import.meta.url);

const SQLITE = {
  schema: 'select sql as line from sqlite_master where sql is not null order by type desc, name',
  columns: (table: string) => `select name from pragma_table_info('${table}')`,
  literal: (column: string) => `quote("${column}")`,
};

const POSTGRES = {
  schema: `
    select format('CREATE TABLE "%s" (%s, %s)', relname, string_agg(concat_ws(' ',
        quote_ident(attname), format_type(atttypid, atttypmod),
        case when attnotnull then 'not null' end, 'default ' || pg_get_expr(adbin, adrelid)
      ), ', ' order by attnum), pg_get_constraintdef(key.oid)) as line, 0 as rank
    from pg_class
      join pg_constraint key on conrelid = pg_class.oid and contype = 'p'
      join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
      left join pg_attrdef on adrelid = attrelid and adnum = attnum
    where relnamespace = current_schema()::regnamespace group by relname, key.oid
    union all
    select replace(indexdef, schemaname || '.', ''), 1 from pg_indexes
    where schemaname = current_schema() and indexname not like '%_pkey'
    order by rank, line`,
  columns: (table: string) => `
    select attname as name from pg_attribute
    where attrelid = '${table}'::regclass and attnum > 0 and not attisdropped order by attnum`,
  literal: (column: string) => `quote_nullable("${column}")`,
};

/** The statements that create its tables and indexes. */
export async function schemaOf(dialect: string, sql: Sql): Promise<string[]> {
  const rows = await sql(queriesOf(dialect).schema);
  return rows.map(({ line }) => String(line).replace(/\s+/g, ' '));
}

/** The statements that make it again, rows and all. */
export async function dumpOf(dialect: string, sql: Sql): Promise<string[]> {
  const { columns, literal } = queriesOf(dialect);
  const schema = await schemaOf(dialect, sql);
  const inserts: string[] = [];
  for (const table of schema.flatMap((line) => /^CREATE TABLE "(\w+)"/.exec(line)?.[1] ?? [])) {
    const values = (await sql(columns(table))).map(({ name }) => literal(String(name)));
    const rows = await sql(`select ${values.join(` || ', ' || `)} as line from "${table}"`);
    inserts.push(...rows.map(({ line }) => `INSERT INTO "${table}" VALUES (${line})`).sort());
  }
  return [...schema, ...inserts];
}

function queriesOf(dialect: string): typeof SQLITE {
  return dialect === 'postgres' ? POSTGRES : SQLITE;
}
