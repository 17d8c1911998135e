import { type Auth, MASK } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import { type Exchange, type RecordedResponse, TOKEN_FUNCTION } from './recording.ts';

/** What a replay answers a token request with, whatever its credentials. */
export function grantFor(auth: Auth | undefined): RecordedResponse {
  const login = auth?.type === 'login' ? auth : undefined;
  const path = login ? (login.tokenPath ?? '/token') : '/access_token';
  const steps = path.split('/').filter(Boolean);
  const document = steps.reduceRight<Json>((inner, step) => ({ [step]: inner }), MASK);
  const header = login?.tokenHeader?.toLowerCase();
  return {
    status: 200,
    headers: {
      'content-type': 'application/json',
      ...(header && { [header]: header === 'set-cookie' ? `session=${MASK}` : MASK }),
    },
    body: Buffer.from(JSON.stringify(document)),
  };
}

/** A login and its answer describe the user, and a replay has no use for them. */
export function withoutLogins(exchanges: readonly Exchange[], auth: Auth | undefined): Exchange[] {
  return exchanges.filter(
    ({ function: name }) => auth?.type !== 'login' || name !== TOKEN_FUNCTION,
  );
}
