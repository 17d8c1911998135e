import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { Call, Catalogue, Fault, Simulator, SimulatorOptions } from './store.ts';

export interface Reply {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string | string[]>>;
  /** An iterable is streamed. */
  readonly body?: string | Buffer | AsyncIterable<string>;
  /** Marks the call as throttled, whatever its status. */
  readonly throttled?: boolean;
}

/** What makes a simulator one kind of store. */
export interface Storefront {
  readonly catalogue: Catalogue;
  /** The connection's keys, less `baseUrl`. */
  readonly connection: Readonly<Record<string, string>>;
  /** Also listens on a second port, as the host of files that must not see the credentials. */
  readonly otherOrigin?: boolean;
  /** The origins are the simulator's own, for the links in a reply. */
  answer(call: Call, origin: string, otherOrigin: string): Reply | Promise<Reply>;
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
  {
    clock = Date,
    port = 0,
    sendsDate = true,
  }: Pick<SimulatorOptions, 'clock' | 'port' | 'sendsDate'> = {},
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
    return store.answer(call, url, originOf(other ?? server));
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
    response.sendDate = false;
    if (sendsDate) response.setHeader('date', new Date(clock.now()).toUTCString());
    await send(response, reply, fault === 'cut');
  }

  const server = await listen(port, handle);
  const url = originOf(server);
  const other = store.otherOrigin ? await listen(0, handle) : undefined;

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
      await Promise.all([stop(server), other && stop(other)]);
    },
  };
}

async function listen(
  port: number,
  handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): Promise<Server> {
  const server = createServer((request, response) => {
    handle(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end(`The simulator failed: ${error}`);
    });
  });
  // An idle socket that closed just as a slow test reused it would look like a fault.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}

function originOf(server: Server): string {
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function stop(server: Server): Promise<unknown> {
  const closed = new Promise((resolve) => server.close(resolve));
  server.closeAllConnections();
  return closed;
}

/** A hook written as one expression may return the product that it changed. */
function isFault(value: unknown): value is Fault {
  if (typeof value !== 'object' || value === null) return typeof value === 'string';
  return 'status' in value && typeof value.status === 'number';
}

async function send(response: ServerResponse, reply: Reply, cut: boolean): Promise<void> {
  const { status, headers = {}, body = '' } = reply;
  const whole = typeof body === 'string' || Buffer.isBuffer(body);
  if (whole && status !== 204) response.setHeader('content-length', Buffer.byteLength(body));
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  response.statusCode = status;

  if (cut) {
    const start = Buffer.from(whole ? body : await firstChunk(body));
    response.write(start.subarray(0, start.length >> 1), () => response.destroy());
  } else if (whole) {
    response.end(body);
  } else {
    await pipeline(body, response);
  }
}

async function firstChunk(chunks: AsyncIterable<string>): Promise<string> {
  for await (const chunk of chunks) return chunk;
  return '';
}
