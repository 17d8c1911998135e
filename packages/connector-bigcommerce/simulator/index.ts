import type {
  Call,
  OrderSimulator,
  StockSimulator,
  WebhookSimulator,
} from '@shelfsync/testkit/simulators';
import {
  createCatalogue,
  createOrderBook,
  Inventory,
  type Reply,
  SimulatedWebhooks,
  serveStore,
} from '@shelfsync/testkit/simulators';
import { ApiError } from './json.ts';
import { RateWindow } from './rate-window.ts';
import type { BigCommerceOptions } from './request.ts';
import { ROUTES } from './routes.ts';
import { webhookFormat } from './webhooks.ts';

const ACCESS_TOKEN = 'simulated-bigcommerce-token';
/** Short, so that a test on the real clock does not wait long. */
const FAULT_RESET_MS = 200;

const ID = /(?<=\/(?:products|orders|hooks)\/)\d+/;

const SCOPES = [
  ['/v2/orders', 'store_v2_orders'],
  ['/v3/orders/', 'store_v2_orders'],
  ['/v2/store', 'store_v2_information'],
  ['/v3/inventory/', 'store_inventory'],
] as const;

/** Starts a simulated BigCommerce store on loopback. */
export async function startBigCommerce(
  given: BigCommerceOptions = {},
): Promise<OrderSimulator & StockSimulator & WebhookSimulator> {
  const options = { ...given, storeHash: given.storeHash ?? 'abc123' };
  const { clock = Date, storeHash, rateLimit = true, quota = 150 } = options;
  const webhooks = new SimulatedWebhooks(webhookFormat(storeHash, clock));
  const catalogue = createCatalogue(options.products, clock, webhooks.onEdit);
  const inventory = new Inventory(catalogue, options, webhooks.onEdit);
  const orders = createOrderBook(catalogue, options, webhooks.onEdit);
  const window = new RateWindow(quota);

  async function route(call: Call, now: number): Promise<Reply> {
    const { pathname, searchParams: query } = new URL(call.url, 'http://simulator');
    const [, hash, path = ''] = /^\/stores\/([^/]+)(\/.*)$/.exec(pathname) ?? [];
    if (hash !== undefined && hash !== storeHash) throw forbidden();

    const id = ID.exec(path)?.[0] ?? '';
    const answer = ROUTES[`${call.method} ${path.replace(ID, '{id}')}`];
    if (!answer) throw new ApiError(404, 'The route is not found, check the URL');
    if (options.scopes && !inScope(options.scopes, call.method, path)) throw forbidden();
    return answer({ call, query, id, catalogue, inventory, orders, webhooks, options, now });
  }

  async function answer(call: Call): Promise<Reply> {
    if (call.headers['x-auth-token'] !== ACCESS_TOKEN) {
      return refuse(call, new ApiError(401, 'Unauthorized'));
    }
    const now = clock.now();
    const admitted = !rateLimit || window.admit(now);
    const headers = rateLimit ? window.headers(now) : {};
    const reply = admitted
      ? await route(call, now).catch((error: unknown) => refuse(call, error))
      : tooMany(call);
    return { ...reply, headers: { ...reply.headers, ...headers } };
  }

  function throttle(call: Call): Reply {
    const reply = tooMany(call);
    return { ...reply, headers: { ...reply.headers, ...window.spentHeaders(FAULT_RESET_MS) } };
  }

  const connection = { connector: 'bigcommerce', storeHash, accessToken: ACCESS_TOKEN };
  return {
    ...(await serveStore({ catalogue, connection, answer, throttle }, options)),
    inventory,
    orders,
    webhooks,
  };
}

function inScope(scopes: readonly string[], method: string, path: string): boolean {
  if (path.startsWith('/v3/hooks')) return true;
  const scope = SCOPES.find(([start]) => path.startsWith(start))?.[1] ?? 'store_v2_products';
  return scopes.includes(scope) || (method === 'GET' && scopes.includes(`${scope}_read_only`));
}

function forbidden(): ApiError {
  return new ApiError(403, "You don't have a required scope to access the endpoint");
}

function tooMany(call: Call): Reply {
  return refuse(call, new ApiError(429, 'Too many requests'));
}

function refuse(call: Call, error: unknown): Reply {
  if (!(error instanceof ApiError)) throw error;
  return error.reply(/^\/stores\/[^/]+\/v2\//.test(call.url) ? 'v2' : 'v3');
}

export { renderProductPage as renderBigCommercePage } from './pages.ts';
export { RateWindow } from './rate-window.ts';
export { renderProduct as renderBigCommerceProduct } from './render.ts';
export type { BigCommerceOptions } from './request.ts';
