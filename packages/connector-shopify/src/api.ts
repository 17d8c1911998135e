import {
  type Allowance,
  type Api,
  type ApiResponse,
  type Auth,
  type Verdict,
  z,
} from '@shelfsync/connector-kit';
import { isRefusedDetail } from './protected-fields.ts';
import type { Settings } from './settings.ts';

/** https://shopify.dev/docs/api/usage/versioning */
export const API_VERSION = '2026-07';

const TOKEN_HEADER = 'X-Shopify-Access-Token';
const SCOPES =
  'A sync needs the scopes read_products and read_inventory; stock, also read_locations; orders, also read_orders and read_locations; uploads, write_products.';

export function api(settings: Settings): Api {
  const credentials = settings.accessToken ? 'accessToken' : 'clientId and clientSecret';
  return {
    baseUrl: `https://${settings.shop}/admin/api/${API_VERSION}`,
    auth: auth(settings),
    fieldSelection: 'graphql',
    allowance,
    classify,
    // https://shopify.dev/docs/api/usage/response-codes
    advice: {
      401: `Check ${credentials}, and that the app is installed on ${settings.shop}.`,
      402: "The store is frozen until its owner pays Shopify's bill.",
      403: `Check the app's access to the store. ${SCOPES}`,
      404: `Check shop: ${settings.shop} does not exist, or is closed.`,
      423: 'Shopify has locked the store. Its owner must contact Shopify Support.',
    },
  };
}

/** https://shopify.dev/docs/apps/build/authentication-authorization/access-tokens/client-credentials-grant */
function auth({ accessToken, clientId = '', clientSecret = '' }: Settings): Auth {
  if (accessToken) return { type: 'apiKey', name: TOKEN_HEADER, key: accessToken };
  return {
    type: 'oauth2',
    tokenUrl: '/admin/oauth/access_token',
    clientId,
    clientSecret,
    header: TOKEN_HEADER,
    advice:
      'Check clientId and clientSecret, that the app is installed on the store, and that both belong to one organization.',
  };
}

const costReport = z.object({
  extensions: z.object({
    cost: z.object({
      requestedQueryCost: z.number().optional(),
      throttleStatus: z.object({
        maximumAvailable: z.number(),
        currentlyAvailable: z.number(),
        restoreRate: z.number().positive(),
      }),
    }),
  }),
});

/** https://shopify.dev/docs/api/usage/limits#graphql-admin-api-rate-limits */
export function allowance({ document }: ApiResponse): Allowance | undefined {
  const cost = costReport.safeParse(document).data?.extensions.cost;
  if (!cost) return undefined;
  return {
    remaining: cost.throttleStatus.currentlyAvailable,
    capacity: cost.throttleStatus.maximumAvailable,
    restorePerSecond: cost.throttleStatus.restoreRate,
    cost: cost.requestedQueryCost,
  };
}

const graphqlError = z.object({
  message: z.string().catch('an error without a message'),
  path: z.array(z.unknown()).optional().catch(undefined),
  extensions: z.object({ code: z.string().optional() }).nullish(),
});

const envelope = z.object({
  data: z.unknown().optional(),
  errors: z.union([z.array(graphqlError), z.unknown().transform(strayErrors)]).optional(),
});

/** Outside GraphQL proper, `errors` is a string or an object. */
function strayErrors(errors: unknown): z.output<typeof graphqlError>[] {
  if (!errors) return [];
  return [{ message: typeof errors === 'string' ? errors : JSON.stringify(errors) }];
}

const TRANSIENT_CODES = new Set([undefined, 'INTERNAL_SERVER_ERROR', 'TIMEOUT']);

/** GraphQL fails inside HTTP 200. Any error but a refused detail fails the call, since `data` is partial. */
function classify(response: ApiResponse): Verdict | undefined {
  if (response.status >= 300) return undefined;
  const { data, errors: all = [] } = envelope.safeParse(response.document).data ?? {};
  const errors = data ? all.filter((error) => !isRefusedDetail(error)) : all;
  if (errors.length === 0) return data ? undefined : { kind: 'transient', message: 'no data' };

  const codes = errors.map(({ extensions }) => extensions?.code);
  // A fault in a list is reported once for each of its nodes.
  const message = [...new Set(errors.map((error) => error.message))].join('; ');
  if (codes.includes('THROTTLED')) {
    return { kind: 'throttled', message, waitMs: refillMs(allowance(response)) };
  }
  if (codes.includes('ACCESS_DENIED')) {
    return { kind: 'fatal', code: 'DENIED', message, advice: SCOPES };
  }
  const code = codes.find((other) => !TRANSIENT_CODES.has(other));
  if (!code) return { kind: 'transient', message };
  return { kind: 'fatal', code, message, isTooLarge: code === 'MAX_COST_EXCEEDED' };
}

function refillMs(bucket: Allowance | undefined): number | undefined {
  if (!bucket?.cost || !bucket.restorePerSecond) return undefined;
  return ((bucket.cost - bucket.remaining) / bucket.restorePerSecond) * 1000;
}
