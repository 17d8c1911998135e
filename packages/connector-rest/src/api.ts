import {
  type Allowance,
  type Api,
  type ApiResponse,
  type Verdict,
  valueAt,
} from '@shelfsync/connector-kit';
import { secretsOf } from './secrets.ts';
import type { Settings } from './settings.ts';

const ON_401: Record<Settings['auth']['type'], string> = {
  none: 'The API wants credentials: add auth to the connection.',
  bearer: 'Check auth.token.',
  basic: 'Check auth.username and auth.password.',
  apiKey: 'Check auth.key, and that auth.name and auth.in are what the API expects.',
  oauth2: 'A new token was refused too: check auth.scope and what the client may do.',
  login: 'A new token was refused too: check auth.header, and what the user may do.',
};

export function apiOf(settings: Settings): Api {
  const { baseUrl, auth, headers, rateLimit, errors } = settings;
  return {
    baseUrl,
    auth,
    headers,
    secrets: secretsOf(settings),
    rateLimit: rateLimit && { calls: rateLimit.calls, perMs: rateLimit.per },
    allowance,
    classify: (response) => (errors ? reportedErrors(response, errors) : undefined),
    advice: { 401: ON_401[auth.type], 404: "Check baseUrl and the function's path." },
  };
}

/** The customary headers. APIs give the reset as seconds to go, or as a Unix time in s or in ms. */
function allowance({ headers }: ApiResponse): Allowance | undefined {
  const read = (name: string) =>
    Number(headers[`ratelimit-${name}`] ?? headers[`x-ratelimit-${name}`]);
  const [remaining, reset] = [read('remaining'), read('reset')];
  const now = Date.parse(headers.date ?? '');
  const resetMs = reset < 1e9 ? reset * 1000 : (reset < 1e12 ? reset * 1000 : reset) - now;
  return remaining >= 0 && resetMs >= 0 ? { remaining, resetMs } : undefined;
}

function reportedErrors({ status, document }: ApiResponse, path: string): Verdict | undefined {
  const errors = valueAt(document, path);
  const isEmpty = !errors || (typeof errors === 'object' && Object.keys(errors).length === 0);
  return status < 300 && !isEmpty ? { kind: 'fatal' } : undefined;
}
