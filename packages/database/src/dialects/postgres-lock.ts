import { sql } from 'drizzle-orm/sql';
import pg from 'pg';
import { DatabaseError } from '../errors.ts';
import type { Execute, Lock } from './dialect.ts';

/** How long a process may be paused or cut off before the server takes back what it holds. */
export const IDLE_TIMEOUT_MS = 12_000;
const HEARTBEAT_MS = 2_000;

/**
 * Holds an advisory lock on a connection of its own. The server frees it at once if the process
 * dies, and after `IDLE_TIMEOUT_MS` if the heartbeat stops.
 */
export async function lockSession(
  config: pg.ClientConfig,
  name: string,
): Promise<Lock | undefined> {
  const client = new pg.Client({ ...config, query_timeout: IDLE_TIMEOUT_MS });
  const lost = new AbortController();
  const lose = () =>
    lost.abort(
      new DatabaseError(
        'DATABASE_UNAVAILABLE',
        'The connection to the database was lost, and with it the lock of this run. ' +
          'The next run resumes from the last commit.',
      ),
    );
  client.on('error', lose);

  let held = false;
  try {
    await client.connect();
    await client.query(`set idle_session_timeout = ${IDLE_TIMEOUT_MS}`);
    const { rows } = await client.query<{ held: boolean }>(
      `select pg_try_advisory_lock(hashtextextended(concat(current_schema(), '/', $1::text), 0)) as held`,
      [name],
    );
    held = rows[0]?.held === true;
  } finally {
    if (!held) await client.end();
  }
  if (!held) return undefined;

  const heartbeat = setInterval(() => client.query('select').catch(lose), HEARTBEAT_MS).unref();
  return {
    lost: lost.signal,
    async release() {
      clearInterval(heartbeat);
      await client.end();
    },
  };
}

export async function isSessionLocked(execute: Execute, name: string): Promise<boolean> {
  const holders = await execute(sql`
    select pid from pg_locks
    where locktype = 'advisory' and granted and objsubid = 1
      and database = (select oid from pg_database where datname = current_database())
      and (classid::bigint << 32 | objid::bigint)
        = hashtextextended(concat(current_schema(), '/', ${name}::text), 0)`);
  return holders.length > 0;
}
