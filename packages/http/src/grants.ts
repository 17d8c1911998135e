// The ways to get a token. `TokenSource` holds and renews it.

import { isObject } from '@shelfsync/mapping';
import type { Login, OAuth2 } from './api.ts';
import type { ApiFunction, Inputs, Json } from './function.ts';
import type { ApiResponse } from './response.ts';
import { isSecretName, type Secrets } from './secrets.ts';

export interface Grant {
  readonly fn: ApiFunction;
  readonly inputs: Inputs;
  /** What the user should change when no token is given. */
  readonly advice: string;
  /** Where the answer should hold the token, as in "the answer holds no access_token". */
  readonly expected: string;
  /** The header that takes the token, and the text before it. */
  readonly header: string;
  readonly prefix: string;
  /** The statuses that say that the token has expired. */
  readonly renewOn: readonly number[];
  /** Finds the token, and makes it a secret. */
  read(response: ApiResponse): { readonly token: string | undefined; readonly seconds: number };
}

const TOKEN_CALL = { name: 'token', method: 'POST', path: '', idempotent: true } as const;
/** A name this long is a key in the user name's place, as many APIs have it. */
const MIN_SECRET_USERNAME_LENGTH = 16;

export function basicPair(username: string, password: string, secrets: Secrets): string {
  const pair = Buffer.from(`${username}:${password}`).toString('base64');
  if (username.length >= MIN_SECRET_USERNAME_LENGTH) secrets.add(username);
  secrets.add(password);
  secrets.add(pair);
  return pair;
}

export function oauth2Grant(auth: OAuth2, secrets: Secrets): Grant {
  secrets.add(auth.clientSecret);
  return {
    fn: { ...TOKEN_CALL, body: 'form', anonymous: true },
    inputs: clientCredentials(auth, secrets),
    advice: auth.advice ?? 'Check clientId and clientSecret.',
    expected: 'access_token',
    ...placeOf(auth.header),
    renewOn: [401],
    read({ document }) {
      const token = textAt(document, 'access_token');
      secrets.add(token);
      return { token, seconds: Number(textAt(document, 'expires_in')) };
    },
  };
}

function clientCredentials(auth: OAuth2, secrets: Secrets): Inputs {
  const { tokenUrl: url, clientId, clientSecret, scope, params, credentialsIn } = auth;
  const body = { grant_type: 'client_credentials', scope, ...params };
  if (credentialsIn !== 'header') {
    return { url, body: { ...body, client_id: clientId, client_secret: clientSecret } };
  }
  // RFC 6749, section 2.3.1: both are percent-encoded before they are joined.
  const pair = basicPair(encodeURIComponent(clientId), encodeURIComponent(clientSecret), secrets);
  return { url, body, headers: { Authorization: `Basic ${pair}` } };
}

export function loginGrant(auth: Login, secrets: Secrets): Grant {
  const { url, path = '', graphql, format = 'json', tokenPath = '/token', tokenHeader } = auth;
  const isCookie = tokenHeader?.toLowerCase() === 'set-cookie';
  secrets.add(auth.password);
  const fields = withCredentials(
    auth.body ?? { username: '{username}', password: '{password}' },
    auth,
  );
  addSecretsIn(fields, secrets);

  return {
    fn: {
      ...TOKEN_CALL,
      path,
      graphql,
      body: format,
      anonymous: url !== undefined,
      ...(tokenHeader && !graphql && { expects: 'anything' }),
    },
    inputs: { url, ...(graphql ? { params: fields } : { body: fields }) },
    advice: auth.advice ?? 'Check the username and password, and where the token is looked for.',
    expected: tokenHeader ? `${tokenHeader} header` : `token at ${tokenPath}`,
    ...placeOf(auth.header ?? (isCookie ? 'Cookie' : undefined), auth.prefix),
    renewOn: [401, ...(auth.renewOn ?? [])],
    read({ document, headers }) {
      const found = tokenHeader ? headers[tokenHeader.toLowerCase()] : textAt(document, tokenPath);
      const token = isCookie ? cookiesIn(found) : found?.replace(/^Bearer +/i, '');
      secrets.add(token);
      addSecretsIn(document, secrets);
      return { token, seconds: Number(auth.expiresIn && textAt(document, auth.expiresIn)) };
    },
  };
}

function placeOf(header: string | undefined, prefix = header ? '' : 'Bearer ') {
  return { header: header ?? 'Authorization', prefix };
}

/** Puts the credentials in place of `{username}` and `{password}`, at any depth. */
function withCredentials(body: Readonly<Record<string, Json>>, auth: Login): Record<string, Json> {
  return JSON.parse(JSON.stringify(body), (_, value: Json) => {
    if (value === '{username}') return auth.username;
    return value === '{password}' ? auth.password : value;
  });
}

/** Such as a refresh token beside the one that is used. */
function addSecretsIn(data: Json | undefined, secrets: Secrets): void {
  if (typeof data !== 'object' || data === null) return;
  for (const [name, value] of Object.entries(data)) {
    if (typeof value === 'string' && isSecretName(name)) secrets.add(value);
    else addSecretsIn(value, secrets);
  }
}

function textAt(document: Json | undefined, path: string): string | undefined {
  let value = document;
  for (const step of path.split('/').filter(Boolean)) {
    value = isObject(value) ? value[step] : undefined;
  }
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** The cookies of Set-Cookie headers that were joined with commas, without their attributes. */
function cookiesIn(header = ''): string {
  return [...header.matchAll(/(?:^|, *)([^=;,\s]+=[^;,]*)/g)].map(([, pair]) => pair).join('; ');
}
