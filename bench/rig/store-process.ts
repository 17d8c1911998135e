// A simulated store in a process of its own. It renders each large answer once, and keeps the bytes.

import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import type { Call } from '@shelfsync/testkit/simulators';
import { benchProducts } from './products.ts';
import type { StoreSpec } from './store.ts';

const PREPARING = 'x-preparing';

const spec: StoreSpec = JSON.parse(String(process.argv[2]));
const start = spec.connector === 'shopify' ? startShopify : startBigCommerce;
const store = await start({ products: benchProducts(spec.products), rateLimit: false });
const prepared = new Map<string, Awaited<ReturnType<typeof prepare>>>();

async function prepare({ url, headers }: Call) {
  const target = new URL(url, `http://${headers.host}`);
  if (spec.wholeProducts) target.searchParams.delete('include_fields');
  const response = await fetch(target, {
    headers: { ...(headers as Record<string, string>), [PREPARING]: 'yes' },
  });
  return {
    status: response.status,
    headers: { 'content-type': String(response.headers.get('content-type')) },
    body: Buffer.from(await response.arrayBuffer()),
  };
}

store.onCall(async (call) => {
  if (call.method !== 'GET' || call.headers[PREPARING]) return undefined;
  // Each bulk job has an address of its own, and the same file.
  const key = call.url.replace(/^\/bulk\/.*/, '/bulk');
  if (!prepared.has(key)) prepared.set(key, await prepare(call));
  return prepared.get(key);
});

process.on('disconnect', () => process.exit());
process.send?.(store.connection);
