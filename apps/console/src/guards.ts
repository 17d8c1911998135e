// Middleware for every request to the worker's port.
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { UsageError } from '@shelfsync/config/errors';
import { isLoopback } from '@shelfsync/http';
import type { MiddlewareHandler } from 'hono';
import { every } from 'hono/combine';
import { secureHeaders } from 'hono/secure-headers';

export interface GuardOptions {
  /** The address that the server listens on. */
  readonly host: string;
  readonly token?: string | undefined;
  /** Further names that the server goes by, such as a proxy's. */
  readonly hosts?: readonly string[];
}

const HEALTH_ROUTES = ['/healthz', '/readyz'];

const SELF = ["'self'"];
const NONE = ["'none'"];

const addSecureHeaders = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: NONE,
    scriptSrc: SELF,
    styleSrc: SELF,
    imgSrc: SELF,
    connectSrc: SELF,
    formAction: SELF,
    baseUri: NONE,
    frameAncestors: NONE,
  },
  // With no-referrer, browsers would send the console's own forms with "Origin: null".
  referrerPolicy: 'same-origin',
  // The console speaks plain HTTP. A proxy in front of it decides this for its own domain.
  strictTransportSecurity: false,
});

/** Throws, before anything listens, if the server would be open to other machines unguarded. */
export function createGuards(options: GuardOptions): MiddlewareHandler {
  const { host, token, hosts = [] } = options;
  if (token === undefined && !hosts.every(isLoopback)) {
    throw new UsageError('"console.hosts" lets other machines in, so set "console.token" too.');
  }
  if (token === undefined && !isLoopback(host)) {
    throw new UsageError(
      `--host ${host} would open the console to other machines. ` +
        'Set "console.token" in the config file first, or leave --host out.',
    );
  }
  const guards = [addSecureHeaders, disableCaching, refuseOtherHosts(options), refuseOtherOrigins];
  return every(...guards, ...(token === undefined ? [] : [requireToken(token)]));
}

const disableCaching: MiddlewareHandler = async (c, next) => {
  await next();
  if (!c.res.headers.has('Cache-Control')) c.header('Cache-Control', 'no-store');
};

/** Stops DNS rebinding, in which another site points a name of its own at this address. */
function refuseOtherHosts({ host, hosts = [] }: GuardOptions): MiddlewareHandler {
  const isPublic = !isLoopback(host);
  const names = [host, ...hosts, ...(isPublic ? [hostname()] : [])].map(plainName);
  // Behind a port mapping its own address is unknown, and an address cannot be rebound.
  const isOwn = (name: string) =>
    isLoopback(name) || names.includes(name) || (isPublic && isIP(name) !== 0);

  return async (c, next) => {
    if (isOwn(plainName(c.req.header('Host')?.replace(/:\d+$/, '') ?? ''))) return next();
    return c.text(
      'This server does not go by that host name. If it should, add it to "console.hosts".\n',
      403,
    );
  };
}

/** A request with neither header is a script's, which another site cannot send. */
const refuseOtherOrigins: MiddlewareHandler = async (c, next) => {
  if (c.req.method === 'GET' || c.req.method === 'HEAD') return next();
  const host = c.req.header('Host')?.toLowerCase();
  const origin = c.req.header('Origin');
  const site = c.req.header('Sec-Fetch-Site');
  const isOwnOrigin = [undefined, `http://${host}`, `https://${host}`].includes(origin);
  const isOwnSite = [undefined, 'same-origin', 'none'].includes(site);
  if (isOwnOrigin && isOwnSite) return next();
  return c.text("Actions are taken only from the console's own pages.\n", 403);
};

function requireToken(token: string): MiddlewareHandler {
  const expected = digestOf(token);
  return async (c, next) => {
    if (HEALTH_ROUTES.includes(c.req.path)) return next();
    const given = tokenIn(c.req.header('Authorization'));
    if (given !== undefined && timingSafeEqual(digestOf(given), expected)) return next();
    return c.text(
      'Sign in with any user name, and "console.token" as the password. ' +
        'A script can send it as a Bearer token.\n',
      401,
      { 'WWW-Authenticate': 'Basic realm="shelfsync", charset="UTF-8"' },
    );
  };
}

function tokenIn(authorization = ''): string | undefined {
  const [, scheme, credential = ''] = /^(Bearer|Basic) +(.+)$/i.exec(authorization) ?? [];
  if (scheme === undefined) return undefined;
  if (scheme.toLowerCase() === 'bearer') return credential;
  const userAndPassword = Buffer.from(credential, 'base64').toString();
  return userAndPassword.slice(userAndPassword.indexOf(':') + 1);
}

/** Digests have a fixed length, so comparing them does not leak the token's length. */
function digestOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function plainName(host: string): string {
  return host.toLowerCase().replace(/^\[(.*)\]$/, '$1');
}
