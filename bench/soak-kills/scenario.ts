import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import {
  type Catalogue,
  type ProductInput,
  type Simulator,
  simulatedProducts,
} from '@shelfsync/testkit/simulators';

export const KINDS = ['bigcommerce', 'paged', 'bulk'] as const;
export type Kind = (typeof KINDS)[number];

/** One sync, of a store that does not change meanwhile. */
export interface PlannedSync {
  readonly store: Simulator;
  readonly connection: object;
  readonly flags: readonly string[];
}

export interface Scenario {
  readonly syncs: readonly PlannedSync[];
  close(): Promise<unknown>;
}

const START = Date.UTC(2030, 0, 1);
const DAY_MS = 24 * 60 * 60 * 1000;
const PRODUCTS = 20;
/** A bulk file is committed 250 products at a time. */
const BULK_FILLERS = 240;

/** A first sync, and then a read of changes and a scan of the same store a day later. */
export async function startScenario(kind: Kind): Promise<Scenario> {
  const [before, after] = await Promise.all([start(kind, START), start(kind, START + DAY_MS)]);
  edit(after.catalogue);
  const settings = kind === 'bigcommerce' ? {} : { bulk: kind === 'bulk' ? 'always' : 'never' };
  const sync = (store: Simulator, ...flags: string[]): PlannedSync => ({
    store,
    connection: { ...store.connection, ...settings },
    flags,
  });
  return {
    syncs: [sync(before), sync(after, '--incremental'), sync(after, '--full')],
    close: () => Promise.all([before.close(), after.close()]),
  };
}

function start(kind: Kind, now: number): Promise<Simulator> {
  const plain: ProductInput[] = [
    { sku: 'TWIN' },
    { sku: 'TWIN' },
    { sku: '' },
    { price: 'call us' },
    ...Array.from({ length: kind === 'bulk' ? BULK_FILLERS : 0 }, () => ({})),
  ];
  const products = [
    ...simulatedProducts(PRODUCTS - 4),
    ...plain.map((product) => ({ ...product, updatedAt: START - DAY_MS })),
  ];
  const options = { products, clock: { now: () => now }, rateLimit: false };
  if (kind === 'bigcommerce') return startBigCommerce({ ...options, pageCap: 4 });
  return startShopify({ ...options, maxQueryCost: kind === 'paged' ? 200 : undefined });
}

function edit(catalogue: Catalogue): void {
  for (const [at, { id, variants }] of catalogue.products.slice(0, PRODUCTS - 4).entries()) {
    const variant = variants[0]?.id ?? '';
    if (at % 4 === 0) catalogue.update(id, { title: `Renamed ${id}`, sku: 'TWIN' });
    if (at % 4 === 1) catalogue.updateVariant(variant, { quantity: -at });
    if (at % 4 === 2) catalogue.removeVariant(variant);
    if (at % 4 === 3) catalogue.remove(id);
  }
  for (const sku of ['TWIN', 'NEW', 'NEW', '']) catalogue.add({ sku });
}
