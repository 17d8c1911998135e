import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { CommandError, describeFailure } from '@shelfsync/config/errors';
import type { Hono } from 'hono';

/** `flags` is how the names of the flags for the port and the host begin. */
const adviceFor = (flags: string): Readonly<Record<string, string>> => ({
  EADDRINUSE: `the port is in use. Choose another with ${flags}port, or 0 for any free one`,
  EACCES: `this user may not open the port. Choose one above 1023 with ${flags}port`,
  EADDRNOTAVAIL: `this machine has no such address. Check ${flags}host`,
  ENOTFOUND: `no such host is known. Check ${flags}host`,
});

/** Node's default, 511, is a second of a store's burst of webhooks. */
const MAX_PENDING_CONNECTIONS = 4096;

export interface Listener {
  readonly url: string;
  readonly port: number;
  close(): Promise<void>;
}

export async function listen(
  app: Hono,
  host: string,
  wantedPort: number,
  flags = '--',
): Promise<Listener> {
  // The adapter itself answers a request with a malformed Host, so no guard sees it.
  const headers = { 'X-Content-Type-Options': 'nosniff' };
  const errorHandler = () => new Response(null, { status: 400, headers });
  // By default the adapter replaces the global Request and Response, under plugins too.
  const server = createServer(
    getRequestListener(app.fetch, { overrideGlobalObjects: false, errorHandler }),
  );
  const name = isIPv6(host) ? `[${host}]` : host;
  try {
    await once(server.listen(wantedPort, host, MAX_PENDING_CONNECTIONS), 'listening');
  } catch (error) {
    const { code, message } = describeFailure(error);
    throw new CommandError(
      `Cannot listen on ${name}:${wantedPort}: ${adviceFor(flags)[code] ?? message}.`,
    );
  }
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://${name}:${port}`,
    port,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
