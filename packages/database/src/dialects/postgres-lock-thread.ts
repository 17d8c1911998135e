// Locks are held on a thread of their own, so that their heartbeat goes on while a slow mapping
// blocks the event loop. Pausing or killing the process stops this thread too.
import { createRequire } from 'node:module';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import type pg from 'pg';

export interface LockRequest {
  readonly config: pg.ClientConfig;
  /** The last one's row says whether the lock is `held`. */
  readonly statements: readonly pg.QueryConfig[];
  readonly heartbeatMs: number;
  /** The heartbeat stops once the port has not said `alive` for this long. */
  readonly maxSilenceMs: number;
}

/** The one message that the thread sends. After it, the port closes when the session ends. */
export interface LockReply {
  readonly held?: boolean;
  readonly error?: { readonly message: string; readonly code?: string; readonly severity?: string };
}

/** As text, since it must run unchanged from the source and from any bundle. */
const SCRIPT = `
const { parentPort, workerData } = require('node:worker_threads');
const { Client } = require(workerData.driver);

parentPort.on('message', async ({ port, config, statements, heartbeatMs, maxSilenceMs }) => {
  let client, heartbeat, result;
  const end = () => {
    clearInterval(heartbeat);
    client?.end();
    port.close();
  };
  try {
    client = new Client(config).on('error', () => heartbeat && end());
    await client.connect();
    for (const statement of statements) result = await client.query(statement);
  } catch ({ message, code, severity }) {
    port.postMessage({ error: { message, code, severity } });
    return end();
  }
  port.postMessage(result.rows[0]);
  if (!result.rows[0].held) return end();

  let sent = Promise.resolve();
  const send = (text) => (sent = sent.then(() => client.query(text)));
  let aliveAt = performance.now();
  heartbeat = setInterval(() => {
    if (performance.now() - aliveAt > maxSilenceMs) end();
    else send('select').catch(end);
  }, heartbeatMs);
  port.on('message', (message) => {
    aliveAt = performance.now();
    // A pooler keeps the server's session, and would free the lock only a moment later.
    if (message === 'release') send('select pg_advisory_unlock_all()').then(end, end);
  });
});
`;

/** One serves the whole process, since each costs a copy of the driver. */
let thread: Worker | undefined;

export function requestLock(request: LockRequest): MessagePort {
  thread ??= startThread();
  const { port1, port2 } = new MessageChannel();
  thread.postMessage({ ...request, port: port2 }, [port2]);
  return port1;
}

function startThread(): Worker {
  const driver = createRequire(import.meta.url).resolve('pg');
  const worker = new Worker(SCRIPT, { eval: true, execArgv: [], workerData: { driver } });
  // If it dies its ports close, which is how each lock's holder learns of it.
  worker
    .on('error', () => {})
    .on('exit', () => {
      thread = undefined;
    });
  worker.unref();
  return worker;
}
