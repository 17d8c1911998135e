import type { AnyConnector } from '@shelfsync/connector-kit';
import type { DestinationType } from '@shelfsync/delivery';

/** By the name that `connector:` gives. Each is imported only when a connection uses it. */
export const BUILT_IN_CONNECTORS: Readonly<Record<string, () => Promise<AnyConnector>>> = {
  bigcommerce: async () => (await import('@shelfsync/connector-bigcommerce')).bigcommerce,
  rest: async () => (await import('@shelfsync/connector-rest')).rest,
  shopify: async () => (await import('@shelfsync/connector-shopify')).shopify,
  woocommerce: async () => (await import('@shelfsync/connector-woocommerce')).default,
};

export function loadBuiltInConnectors(): Promise<AnyConnector[]> {
  return Promise.all(Object.values(BUILT_IN_CONNECTORS).map((load) => load()));
}

/** By the name that `type:` gives. */
export const BUILT_IN_DESTINATIONS: Readonly<Record<string, () => Promise<DestinationType>>> = {
  'business-central': async () =>
    (await import('@shelfsync/destination-business-central')).businessCentral,
};
