import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from '@libsql/client/sqlite3';
import { openDatabase, readCatalogue } from '@shelfsync/database';
import pg from 'pg';
import { onTestFinished } from 'vitest';

export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

/** For `describe.each`: every kind of database that can be tested here. */
export const DIALECTS = POSTGRES_URL ? ['sqlite', 'postgres'] : ['sqlite'];

/** An empty database for the current test alone: a file, or a schema. It ends with the test. */
export async function testDatabase(dialect = 'sqlite') {
  const { url, sql, drop } = dialect === 'postgres' ? await newSchema() : newFile();
  const opened = [];
  onTestFinished(async () => {
    for (const database of opened) await database.close().catch(() => {});
    await drop();
  });

  async function open(options = {}) {
    const database = await openDatabase(url, options);
    opened.push(database);
    return database;
  }

  /** A table's rows as typed values, in an order that is the same in both databases. */
  async function rows(name, where = {}) {
    const database = await openDatabase(url, { readOnly: true });
    try {
      const table = (await readCatalogue(database)).get(name);
      if (!table) return [];
      const order = (row) => table.key.map((field) => row[field]).join('\0');
      const found = await database.find(table, { where });
      return found.sort((a, b) => (order(a) < order(b) ? -1 : 1));
    } finally {
      await database.close();
    }
  }

  /** `sql` runs a statement as a user would, on a connection of its own, and gives its rows. */
  return { dialect, url, open, rows, sql };
}

function newFile() {
  const folder = mkdtempSync(join(tmpdir(), 'shelfsync-test-'));
  const url = `file:${join(folder, 'test.db')}`;
  let client: ReturnType<typeof createClient> | undefined;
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

async function newSchema() {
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
