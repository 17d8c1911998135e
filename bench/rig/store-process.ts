// A simulated store in a process of its own. It renders each large answer once, and keeps the bytes.

import { setTimeout } from 'node:timers/promises';
import { RateWindow, startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import type { Call } from '@shelfsync/testkit/simulators';
import { benchProducts } from './products.ts';
import { STANDARD_QUOTA, type StoreSpec } from './store.ts';

const PREPARING = 'x-preparing';

const spec: StoreSpec = JSON.parse(String(process.argv[2]));
const start = spec.connector === 'shopify' ? startShopify : startBigCommerce;
const store = await start({ products: benchProducts(spec.products), rateLimit: false });
const prepared = new Map<string, Awaited<ReturnType<typeof prepare>>>();

const conditionsWith = (latencyMs: number) => ({
  latencyMs,
  quota: new RateWindow(STANDARD_QUOTA.calls),
  tally: { calls: 0, throttled: 0 },
});
let conditions = conditionsWith(0);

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
  const answer = prepared.get(key);
  return answer && conditions.latencyMs > 0 ? slowly(answer) : answer;
});

/** The call is counted halfway between its sending and its answer. */
async function slowly(answer: Awaited<ReturnType<typeof prepare>>) {
  const { latencyMs, quota, tally } = conditions;
  await setTimeout(latencyMs / 2);
  const isAdmitted = quota.admit(Date.now());
  const headers = { ...answer.headers, ...quota.headers(Date.now()) };
  tally.calls++;
  if (!isAdmitted) tally.throttled++;
  await setTimeout(latencyMs / 2);
  return isAdmitted ? { ...answer, headers } : { status: 429, headers };
}

process.on('message', (latencyMs: number) => {
  process.send?.(conditions.tally);
  conditions = conditionsWith(latencyMs);
});
process.on('disconnect', () => process.exit());
process.send?.(store.connection);
