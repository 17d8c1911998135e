import { isIPv4 } from 'node:net';
import { z } from 'zod';
import { HttpError } from './errors.ts';

/** Takes a URL, or a host name or address without a port. */
export function isLoopback(host: URL | string): boolean {
  const name = typeof host === 'string' ? host.toLowerCase() : host.hostname;
  return ['localhost', '::1', '[::1]'].includes(name) || (isIPv4(name) && name.startsWith('127.'));
}

/** Why nothing may be sent to this URL, if there is a reason. */
function urlProblem(url: URL | null): string | undefined {
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    return 'is not a URL that starts with https://';
  }
  if (url.protocol === 'http:' && !isLoopback(url)) {
    return 'uses plain http, which is allowed for loopback only: use https';
  }
  if (url.username || url.password) return 'holds a user name or password: give those as auth';
  return undefined;
}

/** Parses a URL that is about to be called. `what` names it in the error. */
function safeUrl(text: string, what: string, base?: URL): URL {
  const url = URL.parse(text, base?.href);
  const problem = urlProblem(url);
  if (url && !problem) return url;
  throw new HttpError('UNSAFE_URL', `${what}${url?.host ? ` (${url.host})` : ''} ${problem}`);
}

/** A URL in a config file: https, or http on loopback. */
export const urlSchema = z.string().superRefine((text, context) => {
  const message = urlProblem(URL.parse(text));
  if (message) context.addIssue({ code: 'custom', message });
});

/** Where an API is: at its own base URL, or at an origin that stands in for it. */
export class Address {
  readonly base: URL;
  readonly #declaredOrigin: string | undefined;

  constructor(baseUrl: string, origin: string | undefined) {
    const declared = URL.parse(baseUrl);
    this.#declaredOrigin = declared?.origin;
    this.base = safeUrl(origin ?? baseUrl, 'baseUrl');
    if (declared) {
      this.base.pathname = declared.pathname;
      this.base.search = declared.search;
    }
  }

  /** Adds a function's path, which may end in a query, to the base URL. */
  append(path: string): URL {
    const { origin, pathname, search } = this.base;
    const tail = path === '' || path.startsWith('?') ? path : `/${path.replace(/^\//, '')}`;
    const url = new URL(
      origin + (tail.startsWith('/') ? pathname.replace(/\/$/, '') : pathname) + tail,
    );
    url.search = [search.slice(1), url.search.slice(1)].filter(Boolean).join('&');
    return url;
  }

  /** Reads a link. Behind a proxy the store still names its own origin, which is replaced. */
  resolve(link: string, what: string, from: URL = this.base): URL {
    const url = URL.parse(link, from.href);
    if (url && url.origin === this.#declaredOrigin) {
      return new URL(this.base.origin + url.pathname + url.search);
    }
    return safeUrl(link, what, from);
  }

  owns(url: URL): boolean {
    return url.origin === this.base.origin;
  }
}

/** Colons and commas stay as they are: they are legal in a query, and some APIs want them so. */
export function encodeQueryPart(text: string): string {
  return encodeURIComponent(text).replaceAll('%3A', ':').replaceAll('%2C', ',');
}

/** The URL less one query parameter, with the others spelled exactly as they were. */
export function withoutParameter(url: URL, name: string): URL {
  const pairs = url.search.slice(1).split('&');
  const result = new URL(url);
  result.search = pairs.filter((pair) => !new URLSearchParams(pair).has(name)).join('&');
  return result;
}

export function withParameter(url: URL, name: string, value: string): URL {
  const result = new URL(url);
  const pair = `${encodeQueryPart(name)}=${encodeQueryPart(value)}`;
  result.search = url.search ? `${url.search}&${pair}` : pair;
  return result;
}
