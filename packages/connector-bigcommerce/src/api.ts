import type { Allowance, Api, ApiResponse, Verdict } from '@shelfsync/connector-kit';
import type { Settings } from './settings.ts';

/** https://developer.bigcommerce.com/docs/start/authentication */
export function api({ storeHash, accessToken }: Settings): Api {
  return {
    baseUrl: `https://api.bigcommerce.com/stores/${storeHash}`,
    auth: { type: 'apiKey', name: 'X-Auth-Token', key: accessToken },
    // Without this, V2 answers in XML.
    headers: { Accept: 'application/json' },
    fieldSelection: { param: 'include_fields' },
    allowance,
    classify,
    advice: {
      401: "Check accessToken: it must be the access token of one of this store's API accounts.",
      503: 'The store is down for maintenance, or has been suspended.',
      507: 'The store has reached a limit of its plan.',
    },
  };
}

/**
 * https://developer.bigcommerce.com/docs/start/best-practices/api-rate-limits
 *
 * All of a store's apps share one quota, so only these headers know what is left of it.
 */
function allowance(response: ApiResponse): Allowance | undefined {
  const remaining = numberIn(response, 'x-rate-limit-requests-left');
  if (remaining === undefined) return undefined;
  return {
    remaining,
    capacity: numberIn(response, 'x-rate-limit-requests-quota'),
    resetMs: numberIn(response, 'x-rate-limit-time-reset-ms'),
    windowMs: numberIn(response, 'x-rate-limit-time-window-ms'),
  };
}

/** https://developer.bigcommerce.com/docs/start/about/status-codes */
function classify(response: ApiResponse): Verdict | undefined {
  if (response.status === 429) return { waitMs: throttleWaitMs(response) };
  if (response.status !== 403) return undefined;
  // A wrong store hash gets the same answer as a missing scope.
  return { advice: `Check storeHash, and that the token has the scope ${scopeFor(response.url)}.` };
}

/** Under platform load a 429 has neither header, and the client backs off by itself. */
function throttleWaitMs(response: ApiResponse): number | undefined {
  const seconds = numberIn(response, 'x-retry-after');
  return numberIn(response, 'x-rate-limit-time-reset-ms') ?? (seconds && seconds * 1000);
}

function scopeFor(url: string): string {
  const { pathname } = new URL(url);
  if (pathname.endsWith('/v2/store')) {
    return '"Information & settings: read-only" (store_v2_information_read_only)';
  }
  if (pathname.endsWith('/images')) return '"Products: modify" (store_v2_products)';
  if (pathname.includes('/catalog/')) return '"Products: read-only" (store_v2_products_read_only)';
  if (pathname.includes('/orders')) return '"Orders: read-only" (store_v2_orders_read_only)';
  if (pathname.includes('/inventory/'))
    return '"Store inventory: read-only" (store_inventory_read_only)';
  return 'for this call';
}

function numberIn({ headers }: ApiResponse, name: string): number | undefined {
  const value = Number.parseFloat(headers[name] ?? '');
  return Number.isFinite(value) ? value : undefined;
}
