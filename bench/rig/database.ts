import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Database, openDatabase } from '@shelfsync/database';
import { ITEM_TABLES } from '@shelfsync/tables';
import { sql } from 'drizzle-orm/sql';
import pg from 'pg';

export type DatabaseName = 'SQLite' | 'PostgreSQL';

export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

export interface Scratch {
  readonly name: DatabaseName;
  readonly url: string;
  readonly folder: string;
}

/** Provides an empty database, which is a file or a schema, and a folder. */
export async function withScratch<T>(
  name: DatabaseName,
  use: (scratch: Scratch) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'shelfsync-bench-'));
  try {
    if (name === 'PostgreSQL') return await withSchema((url) => use({ name, url, folder }));
    return await use({ name, url: `file:${join(folder, 'bench.db')}`, folder });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function withSchema<T>(use: (url: string) => Promise<T>): Promise<T> {
  const schema = `bench_${randomBytes(6).toString('hex')}`;
  const url = new URL(String(POSTGRES_URL));
  url.searchParams.set('options', `-c search_path=${schema}`);
  await onPostgres(`create schema ${schema}`);
  try {
    return await use(url.href);
  } finally {
    await onPostgres(`drop schema ${schema} cascade`);
  }
}

export async function onPostgres(statement: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(POSTGRES_URL);
  await client.connect();
  return client
    .query(statement)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

export async function opened<T>(url: string, use: (database: Database) => Promise<T>): Promise<T> {
  const database = await openDatabase(url);
  return use(database).finally(() => database.close());
}

/** The number of rows in each item table, and a digest of all their values. */
export function summariseRows({ url }: Scratch) {
  return opened(url, async (database) => {
    const tables = [];
    for (const table of ITEM_TABLES) {
      const rows = await database.find(table);
      const digest = createHash('sha256').update(JSON.stringify(rows)).digest('hex');
      tables.push({ table: table.name, rows: rows.length, digest });
    }
    return tables;
  });
}

/** From now on, writing any row of an item table fails. */
export function forbidWrites({ name, url }: Scratch): Promise<void> {
  const isSqlite = name === 'SQLite';
  const refuse = isSqlite
    ? "begin select raise(rollback, 'an item row was written'); end"
    : 'execute function refuse()';
  const statements = ITEM_TABLES.flatMap(({ name: table }) =>
    ['insert', 'update', 'delete'].map(
      (verb) =>
        `create trigger no_${verb}_${table} before ${verb} on ${table} for each row ${refuse}`,
    ),
  );
  if (!isSqlite) {
    statements.unshift(`create function refuse() returns trigger language plpgsql
      as $$ begin raise 'an item row was written'; end $$`);
  }
  return opened(url, (database) =>
    database.transaction(async ({ execute }) => {
      for (const statement of statements) await execute(sql.raw(statement));
    }),
  );
}
