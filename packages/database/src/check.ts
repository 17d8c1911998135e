// Whether a database can take a sync, found out without changing it.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { sql } from 'drizzle-orm/sql';
import type { Database } from './database.ts';
import { identifier } from './dialects/dialect.ts';
import { DatabaseError } from './errors.ts';
import type { Reader } from './rows.ts';
import { formatTable, streamKey, streamTable } from './system-tables/index.ts';
import { isPostgresUrl } from './url.ts';

const ROLL_BACK = Symbol('roll back');

/** Throws what a sync would meet sooner or later. Says whether a sync has set the database up. */
export async function checkDatabase(database: Database): Promise<{ isSetUp: boolean }> {
  const { location } = database;
  if (!isPostgresUrl(location) && !existsSync(location)) {
    requireCreatable(location);
    return { isSetUp: false };
  }
  await requireUtf8(database);
  const isSetUp = (await database.columns(formatTable.name)).size > 0;
  if (isSetUp) await probeWrite(database);
  else await probeCreate(database);
  for (const { connection, stream } of await database.find(streamTable)) {
    await database.isLocked(streamKey(connection, stream));
  }
  return { isSetUp };
}

/** Takes a writer's turn and changes no row. It fails if the database is locked or read-only. */
export async function probeWrite(database: Database, signal?: AbortSignal): Promise<void> {
  const statement = sql`update ${identifier(formatTable.name)} set version = version where false`;
  await database.transaction((transaction) => transaction.execute(statement), signal);
}

async function probeCreate(database: Database): Promise<void> {
  try {
    await database.transaction(async (transaction) => {
      await transaction.execute(sql`create table shelfsync_probe (id integer)`);
      throw ROLL_BACK;
    });
  } catch (error) {
    if (error !== ROLL_BACK) throw error;
  }
}

async function requireUtf8({ dialect, execute }: Reader): Promise<void> {
  const [{ encoding } = {}] = await execute(dialect.encoding);
  if (/^UTF-?8$/i.test(String(encoding))) return;
  throw new DatabaseError(
    'DATABASE_FAILED',
    `The database ${dialect.location} has the encoding ${encoding}, and a store's text needs UTF-8. ` +
      'Create one with the encoding UTF8; "shelfsync database copy" moves what this one holds.',
  );
}

function requireCreatable(path: string): void {
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const problem = statSync(folder).isDirectory() ? writeProblem(folder) : 'is not a folder';
  if (!problem) return;
  throw new DatabaseError(
    'DATABASE_UNAVAILABLE',
    `The database ${path} cannot be created for writing: ${folder} ${problem}. ` +
      'Point "database" at a folder that this user may write.',
  );
}

function writeProblem(folder: string): string | undefined {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return undefined;
  } catch (error) {
    return `cannot be written (${(error as NodeJS.ErrnoException).code})`;
  }
}
