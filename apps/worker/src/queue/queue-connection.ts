import { createHash } from 'node:crypto';
import type { PgPoolConfig } from 'bullmq';
import pg from 'pg';

const CONNECT_TIMEOUT_MS = 10_000;
/** Ends a query to a server that has vanished without closing the connection. */
const QUERY_TIMEOUT_MS = 30_000;
/** BullMQ takes only plain schema names, and PostgreSQL cuts a name at 63 bytes. */
const PLAIN_NAME = /^[a-z_][a-z0-9_]{0,56}$/;

export type QueueConnection = PgPoolConfig & { readonly schema: string };

/** Connection settings for BullMQ, which gets its own schema beside the URL's schema. */
export async function queueConnection(url: string): Promise<QueueConnection> {
  const config = {
    ...separateOptions(url),
    max: 2,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    fallback_application_name: 'shelfsync',
  };
  const client = new pg.Client(config).on('error', () => {});
  try {
    await client.connect();
    const { rows } = await client.query<{ name: string }>('select current_schema() as name');
    return { ...config, schema: queueSchemaOf(rows[0]?.name ?? 'public') };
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

/** BullMQ adds its search_path to `options`, which `pg` ignores if the URL has options too. */
function separateOptions(url: string): { connectionString?: string; options?: string } {
  const [address, ...query] = url.split('?');
  const parameters = new URLSearchParams(query.join('?'));
  const options = parameters.get('options') ?? undefined;
  parameters.delete('options');
  return { connectionString: parameters.size > 0 ? `${address}?${parameters}` : address, options };
}
