import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { testDatabase } from '@shelfsync/database/test/databases';
import { onTestFinished, vi } from 'vitest';
import { project } from './command.ts';

export const EVERY_SECOND = '* * * * * *';
/** Half a year from now, so that it does not tick during a test. */
export const FAR_OFF = `0 0 1 ${((new Date().getUTCMonth() + 6) % 12) + 1} *`;

/** Retries until the check passes. The limit only catches a hang. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 90_000, interval: 100 });
}

/** A simulated store with products of its own, and its entry for a config. */
export async function store(name: string, count = 3, options = {}) {
  const products = Array.from({ length: count }, (_, at) => ({ sku: `${name}-${at}` }));
  const simulator = await startBigCommerce({
    storeHash: name,
    rateLimit: false,
    products,
    ...options,
  });
  onTestFinished(() => simulator.close());

  /** Keeps the first call that matches waiting, until it is released. */
  function hold(pattern = /./) {
    const [reached, released] = [signalled(), signalled()];
    const unhook = simulator.onCall(async ({ url }) => {
      if (!pattern.test(decodeURIComponent(url))) return;
      unhook();
      reached.resolve();
      await released.promise;
    });
    return { reached: reached.promise, release: released.resolve };
  }

  const on = (schedule?: string, more = {}) => ({ ...simulator.connection, schedule, ...more });
  return { ...simulator, hold, on };
}

/** Matches a call for any page but the first. */
export const LATER_PAGE = /id:greater=[1-9]/;

/** A database and a folder, in which real worker processes are started. */
export async function site(dialect: string) {
  const database = await testDatabase(dialect);
  const folder = project();

  function configure(connections: object, more = {}) {
    folder.write('shelfsync.config.json', { database: database.url, connections, ...more });
  }

  async function startWorker(...args: string[]) {
    const running = folder.start(['worker', '--port', '0', ...args]);
    let output = '';
    running.child.stderr?.on('data', (chunk) => {
      output += chunk;
    });
    const [, url] = await running.printed(/"url":"([^"]+)"/);
    const lines = () => output.split('\n').slice(0, -1);
    return {
      ...running,
      url,
      /** Throws unless every line is JSON. */
      logs: () => lines().map((line) => JSON.parse(line)),
      get: (path: string) => fetch(`${url}${path}`),
      async metric(series: string) {
        const text = await (await fetch(`${url}/metrics`)).text();
        const line = text.split('\n').find((it) => it.startsWith(`shelfsync_${series} `));
        return line === undefined ? undefined : Number(line.split(' ').at(-1));
      },
      stop() {
        running.child.kill('SIGTERM');
        return running.result;
      },
    };
  }

  /** Oldest first. */
  async function runs(connection: string) {
    const rows = await database.sql(
      `select * from shelfsync_run where connection = '${connection}' order by id`,
    );
    return rows.map(({ id, status, reason, started_at }) => ({
      id: Number(id),
      status,
      reason,
      startedAt: new Date(started_at).getTime(),
    }));
  }

  const statuses = async (connection: string) => (await runs(connection)).map((run) => run.status);

  /** Resolves once the connection has had this many more runs that end in this way. */
  async function more(connection: string, count: number, status = 'succeeded') {
    const ended = async () => (await statuses(connection)).filter((it) => it === status).length;
    const wanted = (await ended()) + count;
    await eventually(async () => {
      if ((await ended()) < wanted) throw new Error(`${connection} lacks ${status} runs`);
    });
  }

  return { ...folder, ...database, configure, startWorker, runs, statuses, more };
}

function signalled() {
  let resolve = () => {};
  const promise = new Promise<void>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
