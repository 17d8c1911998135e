import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Client, createClient } from '@libsql/client/sqlite3';
import pg from 'pg';

export const POSTGRES_URL: string | undefined = process.env.TEST_DATABASE_URL;

/** Every kind of database that can be tested here. */
export const DIALECTS: readonly string[] = POSTGRES_URL ? ['sqlite', 'postgres'] : ['sqlite'];

/** An empty database that nothing else uses: a file, or a schema. */
export interface ScratchDatabase {
  readonly url: string;
  /** Runs a statement as a user would, on a connection of its own, and gives its rows. */
  sql(text: string): Promise<Record<string, unknown>[]>;
  drop(): Promise<void>;
}

export async function scratchDatabase(dialect: string): Promise<ScratchDatabase> {
  return dialect === 'postgres' ? newSchema() : newFile();
}

export async function withScratchDatabase<T>(
  dialect: string,
  work: (database: ScratchDatabase) => Promise<T>,
): Promise<T> {
  const database = await scratchDatabase(dialect);
  return work(database).finally(database.drop);
}

function newFile(): ScratchDatabase {
  const folder = mkdtempSync(join(tmpdir(), 'shelfsync-test-'));
  const url = `file:${join(folder, 'test.db')}`;
  let client: Client | undefined;
  return {
    url,
    async sql(text) {
      client ??= createClient({ url, concurrency: 1, timeout: 10_000 });
      return (await client.execute(text)).rows.map((row) => ({ ...row }));
    },
    async drop() {
      client?.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

async function newSchema(): Promise<ScratchDatabase> {
  const schema = `test_${randomBytes(6).toString('hex')}`;
  const url = new URL(String(POSTGRES_URL));
  url.searchParams.set('options', `-c search_path=${schema}`);
  const client = new pg.Client(url.href);
  await client.connect();
  await client.query(`create schema ${schema}`);
  return {
    url: url.href,
    sql: async (text) => (await client.query(text)).rows,
    async drop() {
      await client.query(`rollback; drop schema if exists ${schema}, ${schema}_queue cascade`);
      await client.end();
    },
  };
}
