import { sql } from 'drizzle-orm/sql';
import { DatabaseError } from '../errors.ts';
import type { Execute, Lock } from './dialect.ts';
import { type LockReply, requestLock } from './postgres-lock-thread.ts';
import { applying, type Session } from './postgres-session.ts';

const HEARTBEATS_PER_TIMEOUT = 6;
/** An event loop that is blocked for this long has hung, and its locks go to other processes. */
const MAX_BLOCKED_MS = 10 * 60_000;
const TRY_LOCK = `
  select pg_try_advisory_lock(hashtextextended(concat(current_schema(), '/', $1::text), 0)) as held`;

/**
 * Holds an advisory lock on a connection of its own. The server frees it at once if the process
 * dies, and after `idleTimeoutMs` if the heartbeat stops.
 */
export async function lockSession(
  { config, settings }: Session,
  name: string,
  idleTimeoutMs: number,
): Promise<Lock | undefined> {
  const heartbeatMs = idleTimeoutMs / HEARTBEATS_PER_TIMEOUT;
  const port = requestLock({
    config: { ...config, query_timeout: idleTimeoutMs },
    statements: [
      applying({ ...settings, idle_session_timeout: String(idleTimeoutMs) }),
      { text: TRY_LOCK, values: [name] },
    ],
    heartbeatMs,
    maxSilenceMs: MAX_BLOCKED_MS,
  });
  const replied = new Promise<LockReply>((resolve) => port.on('message', resolve));
  const closed = new Promise<undefined>((resolve) => port.on('close', () => resolve(undefined)));
  const reply = await Promise.race([replied, closed]);
  if (!reply || reply.error) throw reply?.error ?? lockLost();
  if (!reply.held) return undefined;

  port.unref();
  const alive = setInterval(() => port.postMessage('alive'), heartbeatMs).unref();
  const lost = new AbortController();
  let isReleased = false;
  void closed.then(() => {
    clearInterval(alive);
    if (!isReleased) lost.abort(lockLost());
  });
  return {
    lost: lost.signal,
    release() {
      isReleased = true;
      port.ref();
      port.postMessage('release');
      return closed;
    },
  };
}

function lockLost(): DatabaseError {
  return new DatabaseError(
    'DATABASE_UNAVAILABLE',
    'The connection to the database was lost, and with it the lock of this run. ' +
      'The next run resumes from the last commit.',
  );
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
