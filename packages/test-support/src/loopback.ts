import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A request exactly as it arrived. */
export interface Received {
  readonly method: string;
  readonly url: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
  /** `Name: value`, in the order and letter case that were sent. */
  readonly lines: string[];
  readonly body: Buffer;
}

export type Reply = (response: ServerResponse, request: Received) => unknown;

export function json(value: unknown, status = 200, headers = {}): Reply {
  return raw(JSON.stringify(value), status, { 'Content-Type': 'application/json', ...headers });
}

export function raw(body: string | Buffer, status = 200, headers = {}): Reply {
  return (response) => response.writeHead(status, headers).end(body);
}

/** A server for the current test. It gives the replies in turn, and then repeats the last. */
export async function serve(...replies: Reply[]) {
  const requests: Received[] = [];
  const server = createServer(async (request, response) => {
    const { method = '', url = '', headers, rawHeaders } = request;
    const body = await buffer(request).catch(() => Buffer.alloc(0));
    const lines = rawHeaders.flatMap((name, at) =>
      at % 2 ? [] : `${name}: ${rawHeaders[at + 1]}`,
    );
    const query = new URLSearchParams(url.split('?')[1]);
    const received = { method, url, query, headers, lines, body };
    const reply = replies[requests.push(received) - 1] ?? replies.at(-1) ?? json({});
    await reply(response, received);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(async () => void (await close()));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, close };
}
