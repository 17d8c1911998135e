import type { HonoRequest } from 'hono';
import type { ClientErrorStatusCode } from 'hono/utils/http-status';
import type { Services } from './services.ts';
import type { Paging } from './views/components.ts';
import type { Page } from './views/layout.ts';

export type Handler = (request: PageRequest, services: Services) => Promise<Page | Redirect>;

export interface Redirect {
  readonly redirect: string;
}

/** An error whose message is safe to show as the page. */
export class PageError extends Error {
  override readonly name = 'PageError';
  readonly code = 'PAGE';

  constructor(
    readonly status: ClientErrorStatusCode,
    message: string,
  ) {
    super(message);
  }
}

/** Reads a request's parameters, so that no value in the URL can make a SQL query fail. */
export class PageRequest {
  constructor(readonly hono: HonoRequest) {}

  /** A query parameter, unless it is absent or empty. No stored text holds a NUL. */
  text(name: string): string | undefined {
    return this.hono.query(name)?.replaceAll('\0', '\uFFFD') || undefined;
  }

  /** A path or query parameter that counts from 1. */
  number(name: string): number | undefined {
    const text = this.hono.param(name) ?? this.text(name) ?? '';
    return /^[1-9]\d{0,11}$/.test(text) ? Number(text) : undefined;
  }

  paging(limit: number): Paging {
    const number = this.number('page') ?? 1;
    return { number, limit, offset: (number - 1) * limit };
  }
}
