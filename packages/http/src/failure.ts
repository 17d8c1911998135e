import { STATUS_CODES } from 'node:http';
import type { Verdict } from './api.ts';
import type { HttpError } from './errors.ts';
import type { Json } from './function.ts';
import type { ApiResponse } from './response.ts';

interface Details {
  /** `expired`: the credentials were refused, and new ones can be had. */
  readonly kind: NonNullable<Verdict['kind']> | 'expired';
  readonly code: HttpError['code'];
  readonly status?: number | undefined;
  readonly waitMs?: number | undefined;
  readonly advice?: string | undefined;
  /** The server certainly did not act on the call. */
  readonly hadNoEffect?: boolean;
  /** The call asked for too much. */
  readonly isTooLarge?: boolean | undefined;
  /** The server's error message, not yet masked. */
  readonly detail?: string | undefined;
}

/** Why one attempt failed. Its message follows the URL: "answered 503", "was reset". */
export class Failure extends Error {
  readonly facts: Details;

  constructor(message: string, facts: Details) {
    super(message);
    this.facts = facts;
  }

  with(facts: Partial<Details>): Failure {
    return new Failure(this.message, { ...this.facts, ...facts });
  }
}

const DENIED: Readonly<Record<number, string>> = {
  401: "Check the connection's credentials.",
  402: 'The account is unpaid or frozen: settle it with the provider.',
  403: 'Give the credentials permission for this call.',
  423: 'The account or resource is locked: ask the provider to unlock it.',
};

/** Not implemented, version not supported and out of storage: a retry does not help. */
const PERMANENT_SERVER_ERRORS = new Set([501, 505, 507]);

function kindOf(status: number): Details['kind'] {
  if (status === 429) return 'throttled';
  if (status === 408 || status === 425) return 'transient';
  return status >= 500 && !PERMANENT_SERVER_ERRORS.has(status) ? 'transient' : 'fatal';
}

function codeOf(kind: Details['kind'], status: number): HttpError['code'] {
  if (kind === 'throttled') return 'THROTTLED';
  if (kind === 'transient') return 'SERVER_ERROR';
  return status in DENIED ? 'DENIED' : 'REFUSED';
}

/** Classifies a failed response. The connector's verdict overrides the defaults. */
export function failureOf(response: ApiResponse, verdict: Verdict = {}): Failure {
  const { status } = response;
  const kind = verdict.kind ?? kindOf(status);
  const answer = status < 300 ? 'with an error' : (STATUS_CODES[status] ?? '');
  return new Failure(`answered ${status} ${answer}`.trim(), {
    kind,
    code: verdict.code ?? codeOf(kind, status),
    status,
    waitMs: positive(verdict.waitMs) ?? positive(retryAfterMs(response.headers)),
    advice: verdict.advice ?? DENIED[status],
    hadNoEffect: kind === 'throttled' || status === 408 || status === 425,
    isTooLarge: verdict.isTooLarge,
    detail: verdict.message ?? errorText(response),
  });
}

function positive(ms: number | undefined): number | undefined {
  return ms !== undefined && ms > 0 ? ms : undefined;
}

/** A date is measured against the server's own clock, since ours may differ. */
function retryAfterMs(headers: ApiResponse['headers']): number | undefined {
  const value = headers['retry-after'];
  if (!value) return undefined;
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - (headers.date ? Date.parse(headers.date) : Date.now());
}

const MESSAGE_KEYS = ['error', 'error_description', 'title', 'message', 'detail', 'errors'];

function errorText(response: ApiResponse): string | undefined {
  if (response.document !== undefined) return messageIn(response.document) || response.text;
  const text = response.text ?? '';
  if (!text.trimStart().startsWith('<')) return text;
  return /<(?:title|message)>([^<]*)</i.exec(text)?.[1];
}

/** Finds the message in the usual shapes of error document. */
function messageIn(value: Json | undefined, depth = 0): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null || depth > 4) return '';
  const inner = (item: Json | undefined) => messageIn(item, depth + 1);
  if (Array.isArray(value)) return value.map(inner).filter(Boolean).join('; ');
  const detail = MESSAGE_KEYS.map((key) => inner(value[key])).filter(Boolean);
  if (detail.length > 0) return detail.join(': ');
  return depth > 0 && Object.keys(value).length > 0 ? JSON.stringify(value) : '';
}

/** Errors that occur before any byte is sent. */
const CONNECT_ERRORS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'could not be reached: the connection was refused',
  ENOTFOUND: 'could not be reached: the host name is not known',
  EAI_AGAIN: 'could not be reached: the host name could not be looked up',
};

/** Classifies a socket, TLS or decompression error. */
export function networkFailure(error: unknown, status?: number): Failure {
  if (error instanceof Failure) return error;
  const { name, code = '', message = '' } = error as NodeJS.ErrnoException;
  const facts = { kind: 'transient', code: 'NETWORK', status } as const;
  const unreached = CONNECT_ERRORS[code];
  if (unreached) {
    const advice = 'Check the address and the network.';
    return new Failure(unreached, { ...facts, hadNoEffect: true, advice });
  }
  if (/CERT|^UNABLE_TO_|^ERR_SSL_WRONG_VERSION/.test(code)) {
    const advice = 'Check the address; for a private authority, set NODE_EXTRA_CA_CERTS.';
    return new Failure('failed the TLS check', {
      ...facts,
      kind: 'fatal',
      detail: message,
      advice,
    });
  }
  // nock could not match the request or blocked it, and a retry would fail the same way.
  if (code === 'ERR_NOCK_NO_MATCH' || name === 'NetConnectNotAllowedError') {
    return new Failure('is not among the recorded calls', {
      ...facts,
      kind: 'fatal',
      detail: message,
    });
  }
  if (status !== undefined) {
    return new Failure(`answered ${status}, but its body was cut short or damaged`, facts);
  }
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    return new Failure('gave no answer: the connection was reset', facts);
  }
  return new Failure('gave no answer', { ...facts, detail: message || code });
}
