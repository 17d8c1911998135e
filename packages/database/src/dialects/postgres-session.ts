// How every connection to PostgreSQL is made, so that it also works through a pooler.
import pg from 'pg';
import { DatabaseError } from '../errors.ts';

const CONNECT_TIMEOUT_MS = 10_000;
/** A busy pooler can lend a client the same session a few times in a row by chance. */
const POOLER_PROBES = 60;
const KEEPALIVE_DELAY_MS = 12_000;
/** `-c name=value` or `--name=value`, in which a backslash escapes a space. */
const SETTING = /(?:^|\s)(?:-c\s*|--)([\w.-]+)=((?:\\.|[^\s\\])*)/g;
/** The driver would send these parameters of a URL at start-up too. */
const TIMEOUTS = ['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout'];

export type Settings = Readonly<Record<string, string>>;

export interface Session {
  readonly config: Omit<pg.ClientConfig, 'password' | 'ssl'>;
  /** What the URL sets. PgBouncer refuses settings at start-up, so they are made after connecting. */
  readonly settings: Settings;
}

export function sessionOf(url: string): Session {
  const [address, ...query] = url.split('?');
  const parameters = new URLSearchParams(query.join('?'));
  const replaced = new URLSearchParams();
  const settings: Record<string, string> = {};
  const options = parameters.get('options') ?? process.env.PGOPTIONS ?? '';
  const others = options.replace(SETTING, (_, name: string, value: string) => {
    settings[name.replaceAll('-', '_')] = value.replace(/\\(.)/g, '$1');
    return '';
  });
  // Even when empty, this overrides the `options` that a library adds to the config.
  replaced.set('options', others.trim());
  for (const name of TIMEOUTS) {
    const value = parameters.get(name);
    if (value) settings[name] = value;
  }
  // The driver verifies the certificate in these modes too, after nine lines of warning.
  const isAlias = /^(prefer|require|verify-ca)$/.test(parameters.get('sslmode') ?? '');
  if (isAlias && !parameters.has('uselibpqcompat')) replaced.set('sslmode', 'verify-full');

  // The rest stays as written: the driver encodes a URL again if its password is not encoded.
  const moved = [...TIMEOUTS, ...replaced.keys()];
  const kept = query
    .join('?')
    .split('&')
    .filter((pair) => pair !== '' && !moved.some((name) => pair.startsWith(`${name}=`)));
  const config = {
    connectionString: `${address}?${[...kept, replaced].join('&')}`,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    // The system's default takes two hours to notice a server that has vanished.
    keepAliveInitialDelayMillis: KEEPALIVE_DELAY_MS,
    fallback_application_name: 'shelfsync',
  };
  return { config, settings };
}

/** The statement that makes settings for the rest of a session. */
export function applying(settings: Settings): pg.QueryConfig {
  return {
    text: 'select set_config(key, value, false) from json_each_text($1)',
    values: [JSON.stringify(settings)],
  };
}

/**
 * A pooler in transaction mode lends a server session for one transaction at a time. A run's lock
 * would stay behind in it, and pass to whoever borrows it next. This leaves nothing in the session.
 */
export async function refuseTransactionPooling(
  client: pg.ClientBase,
  { config }: Session,
  location: string,
): Promise<void> {
  const pid = await backendPid(client);
  // Only a pooler greets a client with another process id than the server's.
  if (pid === Reflect.get(client, 'processID')) return;

  const other = new pg.Client({ ...config, query_timeout: CONNECT_TIMEOUT_MS });
  try {
    await other.on('error', () => {}).connect();
    let isOwnSession = true;
    for (let round = 0; isOwnSession && round < POOLER_PROBES; round++) {
      // Not by turns: a pooler that lends its sessions in rotation could keep in step with those.
      const isOthers = round > 0 && Math.random() < 0.5;
      const hasPid = (await backendPid(isOthers ? other : client)) === pid;
      isOwnSession = hasPid !== isOthers;
    }
    if (isOwnSession) return;
  } finally {
    await other.end();
  }
  throw new DatabaseError(
    'DATABASE_URL',
    `The database ${location} is reached through a pooler in transaction mode, in which a run's ` +
      'lock does not hold. Use session mode (pool_mode = session in PgBouncer), or connect directly.',
  );
}

async function backendPid(client: pg.ClientBase): Promise<number | undefined> {
  return (await client.query<{ pid: number }>('select pg_backend_pid() as pid')).rows[0]?.pid;
}
