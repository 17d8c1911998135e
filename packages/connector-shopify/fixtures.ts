import type { Fixtures } from '@shelfsync/testkit';
import { startShopify } from './simulator/index.ts';
import { shopify } from './src/index.ts';

export default {
  connector: shopify,
  // The job is still running at the first poll.
  start: (options) => startShopify({ ...options, bulk: { durationMs: 100 } }),
  extra: { bulk: { bulk: 'always' } },
} satisfies Fixtures;
