import { STATUS_CODES } from 'node:http';
import type { Verdict } from './api.ts';
import type { HttpError } from './errors.ts';
import type { Json } from './function.ts';
import type { ApiResponse } from './response.ts';

interface Facts {
  /** `expired`: the credentials were refused, and new ones can be had. */
  readonly kind: NonNullable<Verdict['kind']> | 'expired';
  readonly code: HttpError['code'];
  readonly status?: number | undefined;
  readonly waitMs?: number | undefined;
  readonly advice?: string | undefined;
  /** The server surely did not act on the call. */
  readonly harmless?: boolean;
  /** The server's own words, not yet masked. */
  readonly words?: string | undefined;
}

/** Why one attempt failed. Its message follows the URL: "answered 503", "was reset". */
export class Failure extends Error {
  readonly facts: Facts;

  constructor(message: string, facts: Facts) {
    super(message);
    this.facts = facts;
  }

  with(facts: Partial<Facts>): Failure {
    return new Failure(this.message, { ...this.facts, ...facts });
  }
}

const DENIED: Readonly<Record<number, string>> = {
  401: "Check the connection's credentials.",
  402: 'The account is unpaid or frozen: settle it with the provider.',
  403: 'Give the credentials permission for this call.',
  423: 'The account or resource is locked: ask the provider to unlock it.',
};

/** Not implemented, version not supported and out of storage: these do not pass with time. */
const LASTING_SERVER_ERRORS = new Set([501, 505, 507]);

function kindOf(status: number): Facts['kind'] {
  if (status === 429) return 'throttled';
  if (status === 408 || status === 425) return 'transient';
  return status >= 500 && !LASTING_SERVER_ERRORS.has(status) ? 'transient' : 'fatal';
}

function codeOf(kind: Facts['kind'], status: number): HttpError['code'] {
  if (kind === 'throttled') return 'THROTTLED';
  if (kind === 'transient') return 'SERVER_ERROR';
  return status in DENIED ? 'DENIED' : 'REFUSED';
}

/** The failure that a response amounts to, with what the connector says about it. */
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
    harmless: kind === 'throttled' || status === 408 || status === 425,
    words: verdict.message ?? errorText(response),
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
  if (response.document !== undefined) return wordsIn(response.document) || response.text;
  const text = response.text ?? '';
  if (!text.trimStart().startsWith('<')) return text;
  return /<(?:title|message)>([^<]*)</i.exec(text)?.[1];
}

/** Finds the words in the usual shapes of error document. */
function wordsIn(value: Json | undefined, depth = 0): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null || depth > 4) return '';
  const inner = (item: Json | undefined) => wordsIn(item, depth + 1);
  if (Array.isArray(value)) return value.map(inner).filter(Boolean).join('; ');
  const words = MESSAGE_KEYS.map((key) => inner(value[key])).filter(Boolean);
  if (words.length > 0) return words.join(': ');
  return depth > 0 && Object.keys(value).length > 0 ? JSON.stringify(value) : '';
}

/** Faults that come before a single byte is sent. */
const UNREACHED: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'could not be reached: the connection was refused',
  ENOTFOUND: 'could not be reached: the host name is not known',
  EAI_AGAIN: 'could not be reached: the host name could not be looked up',
};

/** The failure that an error of the socket, of TLS or of decompression amounts to. */
export function networkFailure(error: unknown, status?: number): Failure {
  const { code = '', message = '' } = error as NodeJS.ErrnoException;
  const facts = { kind: 'transient', code: 'NETWORK', status } as const;
  const unreached = UNREACHED[code];
  if (unreached) {
    const advice = 'Check the address and the network.';
    return new Failure(unreached, { ...facts, harmless: true, advice });
  }
  if (/CERT|^UNABLE_TO_|^ERR_SSL_WRONG_VERSION/.test(code)) {
    const advice = 'Check the address; for a private authority, set NODE_EXTRA_CA_CERTS.';
    return new Failure('failed the TLS check', { ...facts, kind: 'fatal', words: message, advice });
  }
  // nock blocks or cannot match the request, and a second try would fare no better.
  if (code === 'ERR_NOCK_NO_MATCH' || message.startsWith('Nock: ')) {
    return new Failure('is not among the recorded calls', {
      ...facts,
      kind: 'fatal',
      words: message,
    });
  }
  if (status !== undefined) {
    return new Failure(`answered ${status}, but its body was cut short or damaged`, facts);
  }
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    return new Failure('gave no answer: the connection was reset', facts);
  }
  return new Failure('gave no answer', { ...facts, words: message || code });
}
