import type { Call } from '@shelfsync/testkit/simulators';
import { jsonReply, type Reply } from '@shelfsync/testkit/simulators';
import { DEFAULT_SCOPES } from './nodes.ts';
import type { ShopifyOptions } from './options.ts';

export const CREDENTIALS = {
  accessToken: { accessToken: 'simulated-access-token' },
  clientCredentials: { clientId: 'simulated-client', clientSecret: 'simulated-client-secret' },
};

/** A static token that never expires, and those issued for client credentials, which do. */
export class Tokens {
  readonly #expiries = new Map<string, number>();
  readonly #options: ShopifyOptions;
  readonly #clock: { now(): number };

  constructor(options: ShopifyOptions, clock: { now(): number }) {
    this.#options = options;
    this.#clock = clock;
  }

  issue({ headers, body }: Call): Reply {
    const form: Record<string, unknown> = headers['content-type']?.includes('json')
      ? JSON.parse(body.toString())
      : Object.fromEntries(new URLSearchParams(body.toString()));
    const { clientId, clientSecret } = CREDENTIALS.clientCredentials;
    if (form.grant_type !== 'client_credentials') {
      return jsonReply(400, { error: 'unsupported_grant_type' });
    }
    if (form.client_id !== clientId || form.client_secret !== clientSecret) {
      return jsonReply(400, { error: 'invalid_client' });
    }
    const { tokenLifeMs = 86_399_000, scopes = DEFAULT_SCOPES } = this.#options;
    const token = `simulated-issued-token-${this.#expiries.size + 1}`;
    this.#expiries.set(token, this.#clock.now() + tokenLifeMs);
    const expires_in = Math.floor(tokenLifeMs / 1000);
    return jsonReply(200, { access_token: token, scope: scopes.join(','), expires_in });
  }

  accepts({ headers }: Call): boolean {
    const token = String(headers['x-shopify-access-token']);
    if (token === CREDENTIALS.accessToken.accessToken) return true;
    return this.#clock.now() < (this.#expiries.get(token) ?? 0);
  }

  expire(): void {
    for (const token of this.#expiries.keys()) this.#expiries.set(token, 0);
  }
}
