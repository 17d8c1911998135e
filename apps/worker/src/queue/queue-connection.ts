import { createHash } from 'node:crypto';
import { applying, sessionOf } from '@shelfsync/database/postgres-session';
import type { PgPoolConfig } from 'bullmq';
import pg from 'pg';

/** Ends a query to a server that has vanished without closing the connection. */
const QUERY_TIMEOUT_MS = 30_000;
/** BullMQ takes only plain schema names, and PostgreSQL cuts a name at 63 bytes. */
const PLAIN_NAME = /^[a-z_][a-z0-9_]{0,56}$/;

export type QueueConnection = PgPoolConfig & { readonly schema: string };

/** Connection settings for BullMQ, which gets its own schema beside the URL's schema. */
export async function queueConnection(url: string): Promise<QueueConnection> {
  const session = sessionOf(url);
  const config = { ...session.config, max: 2, query_timeout: QUERY_TIMEOUT_MS };
  const client = new pg.Client(config).on('error', () => {});
  try {
    await client.connect();
    await client.query(applying(session.settings));
    const { rows } = await client.query<{ name: string }>('select current_schema() as name');
    const schema = queueSchemaOf(rows[0]?.name ?? 'public');
    // BullMQ would send its search_path at start-up, which the session's config leaves out.
    const setUp = applying({ ...session.settings, search_path: schema });
    const pool = { ...config, onConnect: (pooled: pg.ClientBase) => pooled.query(setUp) };
    return { ...pool, schema };
  } finally {
    await client.end();
  }
}

/** BullMQ's tables have names such as `job` and `event`, which a user's schema may have too. */
function queueSchemaOf(schema: string): string {
  if (schema === 'public') return 'shelfsync_queue';
  if (PLAIN_NAME.test(schema)) return `${schema}_queue`;
  return `shelfsync_queue_${createHash('sha256').update(schema).digest('hex').slice(0, 16)}`;
}
