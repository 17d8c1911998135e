import type { Connector } from '@shelfsync/sync/connector';

/** By the name that `connector:` gives. Each is imported only when a connection uses it. */
export const BUILT_IN_CONNECTORS: Readonly<Record<string, () => Promise<Connector>>> = {
  // One line each: name: async () => (await import('@shelfsync/connector-name')).name,
  bigcommerce: async () => (await import('@shelfsync/connector-bigcommerce')).bigcommerce,
  shopify: async () => (await import('@shelfsync/connector-shopify')).shopify,
};
