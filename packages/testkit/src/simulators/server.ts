import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { Call, Catalogue, Fault, Simulator, SimulatorOptions } from './store.ts';

export interface Reply {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string | string[]>>;
  readonly body?: string | Buffer;
  /** Marks the call as throttled, whatever its status. */
  readonly throttled?: boolean;
}

/** What makes a simulator one kind of store. */
export interface Storefront {
  readonly catalogue: Catalogue;
  /** The connection's keys, less `baseUrl`. */
  readonly connection: Readonly<Record<string, string>>;
  /** `origin` is the simulator's own, for the links in a reply. */
  answer(call: Call, origin: string): Reply | Promise<Reply>;
  /** The reply to a call that the `throttle` fault picks. */
  throttle(call: Call): Reply;
}

type Hook = Parameters<Simulator['onCall']>[0];

export function jsonReply(status: number, value: unknown, headers?: Reply['headers']): Reply {
  const body = JSON.stringify(value);
  return { status, headers: { 'content-type': 'application/json', ...headers }, body };
}

/** Puts a store on loopback, with a call log and faults. */
export async function serveStore(
  store: Storefront,
  { clock = Date, port = 0 }: Pick<SimulatorOptions, 'clock' | 'port'> = {},
): Promise<Simulator> {
  const calls: Call[] = [];
  const hooks = new Set<Hook>();
  let pending: { fault: Fault; times: number; when?: (call: Call) => boolean }[] = [];

  async function faultFor(call: Call): Promise<Fault | undefined> {
    for (const hook of [...hooks]) {
      const fault = await hook(call);
      if (isFault(fault)) return fault;
    }
    const next = pending.find(({ times, when }) => times > 0 && (when?.(call) ?? true));
    if (next) next.times -= 1;
    return next?.fault;
  }

  async function replyTo(call: Call, fault: Fault | undefined): Promise<Reply> {
    if (typeof fault === 'object') return fault;
    if (fault === 'throttle') return { ...store.throttle(call), throttled: true };
    return store.answer(call, url);
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url: target = '/', headers } = request;
    const call: Call = { method, url: target, headers, body: await buffer(request) };
    calls.push(call);

    const fault = await faultFor(call);
    if (fault === 'hang') return;
    if (fault === 'reset') {
      request.socket.resetAndDestroy();
      return;
    }

    // A call that is cut has taken effect: only its reply is lost.
    const reply = await replyTo(call, fault);
    call.status = reply.status;
    call.throttled = reply.throttled ?? reply.status === 429;
    response.setHeader('date', new Date(clock.now()).toUTCString());
    send(response, reply, fault === 'cut');
  }

  const server = createServer((request, response) => {
    handle(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else send(response, { status: 500, body: `The simulator failed: ${error}` }, false);
    });
  });
  // An idle socket that closed just as a slow test reused it would look like a fault.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url,
    connection: { ...store.connection, baseUrl: url },
    catalogue: store.catalogue,
    calls,
    fail(fault, { times = 1, when } = {}) {
      pending.push({ fault, times, when });
    },
    onCall(hook) {
      hooks.add(hook);
      return () => void hooks.delete(hook);
    },
    heal() {
      pending = [];
      hooks.clear();
    },
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

/** A hook written as one expression may return the product that it changed. */
function isFault(value: unknown): value is Fault {
  if (typeof value !== 'object' || value === null) return typeof value === 'string';
  return 'status' in value && typeof value.status === 'number';
}

function send(response: ServerResponse, reply: Reply, cut: boolean): void {
  const body = Buffer.from(reply.body ?? '');
  if (reply.status !== 204) response.setHeader('content-length', body.length);
  for (const [name, value] of Object.entries(reply.headers ?? {})) response.setHeader(name, value);
  response.statusCode = reply.status;
  if (cut) response.write(body.subarray(0, body.length >> 1), () => response.destroy());
  else response.end(body);
}
