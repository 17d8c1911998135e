import type { Auth, OAuth2 } from './api.ts';
import type { Clock } from './clock.ts';
import { HttpError } from './errors.ts';
import type { ApiFunction, Inputs } from './function.ts';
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
  /** Forgets credentials that got a 401. Absent when there are no others to get. */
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
  requestToken(fn: ApiFunction, inputs: Inputs, advice: string): Promise<ApiResponse>;
}

/** A name this long is a key in the user name's place, as many APIs have it. */
const MIN_SECRET_USERNAME_LENGTH = 16;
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
      secrets.add(auth.clientSecret);
      return new TokenSource(auth, context);
  }
}

function fixed(secret: string, place: (secret: string) => Credentials): Authenticator {
  return { masked: place(MASK), current: async () => place(secret) };
}

function inHeader(name: string, value: string): Credentials {
  checkHeader(name, value, `the credential in ${name}`);
  return { headers: { [name]: value } };
}

function basicPair(username: string, password: string, secrets: Secrets): string {
  const pair = Buffer.from(`${username}:${password}`).toString('base64');
  if (username.length >= MIN_SECRET_USERNAME_LENGTH) secrets.add(username);
  secrets.add(password);
  secrets.add(pair);
  return pair;
}

/** Holds one OAuth 2 token at a time. Calls that need a new one share one request for it. */
class TokenSource implements Authenticator {
  readonly masked: Credentials;
  readonly #auth: OAuth2;
  readonly #context: AuthContext;

  #renewal: Promise<Credentials> | undefined;

  constructor(auth: OAuth2, context: AuthContext) {
    this.#auth = auth;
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
    const { secrets, clock, requestToken } = this.#context;
    const { document, status } = await requestToken(
      { name: 'token', method: 'POST', path: '', body: 'form', idempotent: true, anonymous: true },
      this.#tokenInputs(),
      this.#auth.advice ?? 'Check clientId and clientSecret.',
    );
    const grant = (document ?? {}) as { access_token?: unknown; expires_in?: unknown };
    if (typeof grant.access_token !== 'string' || grant.access_token === '') {
      const message =
        "token: the answer holds no access_token. Check the token URL and the client's id and secret.";
      throw new HttpError('DENIED', message, status);
    }
    secrets.add(grant.access_token);

    const lifeMs = Number(grant.expires_in) * 1000 || Number.POSITIVE_INFINITY;
    const credentials = this.#place(grant.access_token);
    this.#context.account.token = {
      value: grant.access_token,
      credentials,
      renewAt: clock.now() + lifeMs - Math.min(RENEW_EARLY_MS, lifeMs / 2),
    };
    return credentials;
  }

  #tokenInputs(): Inputs {
    const { tokenUrl: url, clientId, clientSecret, scope, params, credentialsIn } = this.#auth;
    const body = { grant_type: 'client_credentials', scope, ...params };
    if (credentialsIn !== 'header') {
      return { url, body: { ...body, client_id: clientId, client_secret: clientSecret } };
    }
    // RFC 6749, section 2.3.1: both are percent-encoded before they are joined.
    const [id, secret] = [encodeURIComponent(clientId), encodeURIComponent(clientSecret)];
    const pair = basicPair(id, secret, this.#context.secrets);
    return { url, body, headers: { Authorization: `Basic ${pair}` } };
  }

  #place(token: string): Credentials {
    const { header } = this.#auth;
    return header ? inHeader(header, token) : inHeader('Authorization', `Bearer ${token}`);
  }
}
