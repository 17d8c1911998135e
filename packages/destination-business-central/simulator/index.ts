import {
  type Call,
  createCatalogue,
  jsonReply,
  type Reply,
  type Simulator,
  serveStore,
} from '@shelfsync/testkit/simulators';
import { Company } from './company.ts';
import { Journal, Refusal } from './entity-store.ts';
import { errorResult, type Operation, perform, type Result, type Service } from './odata.ts';
import { Sales } from './sales.ts';
import type { Entity } from './schema.ts';

export type { Operation, Result };
export { errorResult };

const TENANT = 'example.onmicrosoft.com';
const CLIENT = { clientId: 'simulated-client', clientSecret: 'simulated-client-secret' };
const ACCESS = { username: 'SHELFSYNC', accessKey: 'simulated-access-key' };
const SCOPE = 'https://api.businesscentral.dynamics.com/.default';
const API_URL = /^(?:\/v2\.0\/[^/]+\/([^/]+)|\/BC)\/api\/(v2\.0|[^/]+\/[^/]+\/[^/]+)\/(.*)$/;
const LIMIT = { calls: 6000, perMs: 5 * 60_000 };

export interface BusinessCentralOptions {
  readonly clock?: { now(): number };
  readonly port?: number;
  readonly pageSize?: number;
}

export interface BusinessCentralSimulator
  extends Pick<Simulator, 'url' | 'calls' | 'fail' | 'onCall' | 'heal' | 'close'> {
  /** What a destination's entry in the config file needs, `type` included. */
  readonly destination: Readonly<Record<string, unknown>>;
  /** The keys that take the place of the online ones for an on-premises server. */
  readonly onPremises: Readonly<Record<string, string>>;
  /** CRONUS. A second company is named Other. */
  readonly company: Company;
  readonly sales: Sales;
  /** Every call and batch part that was performed. */
  readonly operations: readonly Operation[];
  /** Runs before each operation, and may answer in its place. It lasts until `heal`. */
  onOperation(hook: (operation: Operation) => Result | undefined): void;
  /** Makes every token that was given out invalid. */
  expireTokens(): void;
}

/** Serves a simulated Business Central on loopback, at its online and on-premises paths. */
export async function startBusinessCentral(
  options: BusinessCentralOptions = {},
): Promise<BusinessCentralSimulator> {
  const { clock = Date, pageSize = 20_000 } = options;
  const journal = new Journal(clock);
  const company = new Company('c0000000-0000-4000-8000-000000000001', 'CRONUS', journal);
  const companies = [
    company,
    new Company('c0000000-0000-4000-8000-000000000002', 'Other', journal),
  ];
  const operations: Operation[] = [];
  const hooks: ((operation: Operation) => Result | undefined)[] = [];
  const tokens = new Set([`Basic ${btoa(`${ACCESS.username}:${ACCESS.accessKey}`)}`]);
  const callTimes: number[] = [];

  function run(service: Service, operation: Operation): Result {
    for (const hook of hooks) {
      const result = hook(operation);
      if (result) return result;
    }
    operations.push(operation);
    return perform(service, operation);
  }

  function runBatch(service: Service, { headers, body }: Operation): Result {
    const requests = body?.requests as (Operation & { id?: string })[];
    if (requests.length > 100)
      return errorResult(new Refusal('Unknown', 'The batch has too many parts.'));
    const isAtomic = headers.isolation === 'snapshot';
    const continues = !isAtomic && String(headers.prefer).includes('odata.continue-on-error');
    const responses: (Result & { id: string | null })[] = [];
    const runAll = () => {
      for (const { id = null, ...part } of requests) {
        const named = Object.entries(part.headers ?? {}).map(([name, value]) => [
          name.toLowerCase(),
          value,
        ]);
        const result = run(service, { ...part, headers: Object.fromEntries(named) });
        responses.push({ id, ...result });
        if (result.status >= 400 && !continues) throw new Refusal('', 'The batch ends here.');
      }
    };
    try {
      if (isAtomic) journal.transaction(runAll);
      else runAll();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    return { status: 200, body: { responses } };
  }

  function signIn({ body }: Call): Reply {
    const form = new URLSearchParams(body.toString());
    const isKnown =
      form.get('client_id') === CLIENT.clientId &&
      form.get('client_secret') === CLIENT.clientSecret;
    if (!isKnown || form.get('scope') !== SCOPE) {
      const description = 'AADSTS7000215: Invalid client secret provided.';
      return jsonReply(401, { error: 'invalid_client', error_description: description });
    }
    const token = `simulated-token-${journal.next()}`;
    tokens.add(`Bearer ${token}`);
    return jsonReply(200, { token_type: 'Bearer', expires_in: 3599, access_token: token });
  }

  function isOverLimit(): boolean {
    while ((callTimes[0] ?? Infinity) <= clock.now() - LIMIT.perMs) callTimes.shift();
    return callTimes.length >= LIMIT.calls || !callTimes.push(clock.now());
  }

  function answer(call: Call, origin: string): Reply {
    if (call.url === `/${TENANT}/oauth2/v2.0/token`) return signIn(call);
    const [, environment = 'Production', api, url] = API_URL.exec(call.url) ?? [];
    if (!api || !url || !['production', 'sandbox'].includes(environment.toLowerCase()))
      return NO_ENVIRONMENT;
    if (!tokens.has(String(call.headers.authorization))) {
      const message = 'The server has rejected the client credentials';
      return replyOf(errorResult(new Refusal('Authentication_InvalidCredentials', message, 401)));
    }
    if (isOverLimit()) return throttle();

    const root = origin + call.url.slice(0, -url.length - 1);
    const service = { companies, api, root, pageSize };
    const body: Entity | undefined =
      call.body.length > 0 ? JSON.parse(call.body.toString()) : undefined;
    const operation = { method: call.method, url, headers: call.headers, body };
    return replyOf(
      url.startsWith('$batch') ? runBatch(service, operation) : run(service, operation),
    );
  }

  const server = await serveStore(
    { answer, throttle, catalogue: createCatalogue(), connection: {} },
    options,
  );
  return {
    ...server,
    destination: {
      type: 'business-central',
      tenant: TENANT,
      environment: 'Production',
      company: company.name,
      ...CLIENT,
      baseUrl: server.url,
      items: {
        defaults: {
          generalProductPostingGroupCode: 'RETAIL',
          inventoryPostingGroupCode: 'RESALE',
          baseUnitOfMeasureCode: 'PCS',
        },
      },
    },
    onPremises: { server: `${server.url}/BC`, ...ACCESS },
    company,
    sales: new Sales(company),
    operations,
    onOperation: (hook) => void hooks.push(hook),
    expireTokens() {
      for (const token of tokens) if (token.startsWith('Bearer')) tokens.delete(token);
    },
    heal() {
      hooks.length = 0;
      server.heal();
    },
  };
}

const NO_ENVIRONMENT: Reply = {
  status: 404,
  headers: { 'content-type': 'application/xml' },
  body: '<error><code>NoEnvironment</code><message>Environment does not exist.</message></error>',
};

function throttle(): Reply {
  return replyOf(
    errorResult(new Refusal('Application_TooManyRequests', 'Too many requests reached.', 429)),
  );
}

function replyOf({ status, headers, body }: Result): Reply {
  return body === undefined ? { status } : jsonReply(status, body, headers);
}
