import type { Auth } from './api.ts';
import type { Clock } from './clock.ts';
import { HttpError } from './errors.ts';
import { basicPair, type Grant, loginGrant, oauth2Grant } from './grants.ts';
import { checkHeader } from './header-values.ts';
import type { ApiResponse } from './response.ts';
import { MASK, type Secrets } from './secrets.ts';

/** What signs one request. */
export interface Credentials {
  readonly headers?: Readonly<Record<string, string>>;
  readonly query?: { readonly name: string; readonly value: string };
}

export interface Authenticator {
  /** Stand-ins to show in a request that is not sent. */
  readonly masked: Credentials;
  current(): Promise<Credentials>;
  /** The statuses at which to get other credentials. Both are absent when there are none to get. */
  readonly renewOn?: readonly number[];
  discard?(rejected: Credentials): void;
}

export interface Token {
  readonly value: string;
  readonly credentials: Credentials;
  readonly renewAt: number;
}

interface AuthContext {
  /** Holds the token, which other clients may use too. */
  readonly account: { token?: Token | undefined };
  readonly secrets: Secrets;
  readonly clock: Clock;
  /** Calls the token endpoint, with retries and messages. */
  requestToken(grant: Grant): Promise<ApiResponse>;
}

const RENEW_EARLY_MS = 60_000;

export function createAuthenticator(auth: Auth, context: AuthContext): Authenticator {
  const { secrets } = context;
  switch (auth.type) {
    case 'none':
      return fixed('', () => ({}));
    case 'bearer':
      secrets.add(auth.token);
      return fixed(auth.token, (token) => inHeader('Authorization', `Bearer ${token}`));
    case 'basic': {
      const pair = basicPair(auth.username, auth.password, secrets);
      return fixed(pair, (value) => inHeader('Authorization', `Basic ${value}`));
    }
    case 'apiKey':
      secrets.add(auth.key);
      return fixed(auth.key, (value) =>
        auth.in === 'query' ? { query: { name: auth.name, value } } : inHeader(auth.name, value),
      );
    case 'oauth2':
      return new TokenSource(oauth2Grant(auth, secrets), context);
    case 'login':
      return new TokenSource(loginGrant(auth, secrets), context);
  }
}

function fixed(secret: string, place: (secret: string) => Credentials): Authenticator {
  return { masked: place(MASK), current: async () => place(secret) };
}

function inHeader(name: string, value: string): Credentials {
  checkHeader(name, value, `the credential in ${name}`);
  return { headers: { [name]: value } };
}

/** Holds one token at a time. Calls that need a new one share one request for it. */
class TokenSource implements Authenticator {
  readonly masked: Credentials;
  readonly renewOn: readonly number[];
  readonly #grant: Grant;
  readonly #context: AuthContext;

  #renewal: Promise<Credentials> | undefined;

  constructor(grant: Grant, context: AuthContext) {
    this.#grant = grant;
    this.renewOn = grant.renewOn;
    this.#context = context;
    this.masked = this.#place(MASK);
  }

  async current(): Promise<Credentials> {
    const {
      account: { token },
      clock,
      secrets,
    } = this.#context;
    if (token && clock.now() < token.renewAt) {
      secrets.add(token.value);
      return token.credentials;
    }
    this.#renewal ??= this.#renew().finally(() => {
      this.#renewal = undefined;
    });
    return this.#renewal;
  }

  discard(rejected: Credentials): void {
    const { account } = this.#context;
    if (account.token?.credentials === rejected) account.token = undefined;
  }

  async #renew(): Promise<Credentials> {
    const { account, secrets, clock, requestToken } = this.#context;
    const { read, expected, advice } = this.#grant;
    const response = await requestToken(this.#grant);
    const { token, seconds } = read(response);
    if (!token) {
      const message = `token: the answer holds no ${expected}. ${advice}`;
      throw new HttpError('DENIED', secrets.mask(message), response.status);
    }

    const lifeMs = seconds * 1000 || Number.POSITIVE_INFINITY;
    const credentials = this.#place(token);
    const renewAt = clock.now() + lifeMs - Math.min(RENEW_EARLY_MS, lifeMs / 2);
    account.token = { value: token, credentials, renewAt };
    return credentials;
  }

  #place(token: string): Credentials {
    return inHeader(this.#grant.header, this.#grant.prefix + token);
  }
}
