import { type Context, type Store, z } from '@shelfsync/connector-kit';
import { BigCommerceError } from './error.ts';
import { PAGE_SIZE, PRODUCTS } from './products.ts';
import type { Settings } from './settings.ts';

/** https://developer.bigcommerce.com/docs/rest-management/store-information */
const STORE = { name: 'store', path: '/v2/store' };

const storeId = z.union([z.string(), z.number()]).nullish();
const storeInformation = z.object({
  id: storeId,
  store_id: storeId,
  currency: z.string().min(1),
  weight_units: z.string(),
});

const WEIGHT_UNITS: ReadonlyMap<string, string> = new Map([
  ['KGS', 'kg'],
  ['GRAMS', 'g'],
  ['TONNES', 't'],
  ['LBS', 'lb'],
  ['OUNCES', 'oz'],
]);

const COUNT = {
  name: 'countProducts',
  path: PRODUCTS.path,
  query: { limit: 1, include_fields: 'id' },
};

/** What `too_many` means is not documented, so a total that comes with it is not used. */
const countedPage = z.object({
  meta: z.object({
    pagination: z.object({ total: z.number(), too_many: z.literal(false).optional() }),
  }),
});

export async function describe({ client, settings }: Context<Settings>): Promise<Store> {
  const store = readStore((await client.call(STORE)).document);
  const parameters = { currency: store.currency, weightUnit: weightUnit(store.weight_units) };

  // The count sizes the progress bar and estimates a scan's calls. It never decides where a read ends.
  const page = countedPage.safeParse((await client.call(COUNT)).document);
  const count = page.data?.meta.pagination.total;
  return {
    id: `${settings.storeHash} (store ${store.store_id ?? store.id ?? settings.storeHash})`,
    count,
    scanCalls: count === undefined ? undefined : Math.ceil(count / PAGE_SIZE) + 1,
    parameters,
  };
}

function readStore(document: unknown): z.output<typeof storeInformation> {
  const { data, error } = storeInformation.safeParse(document);
  if (data) return data;
  const places = error.issues.map(({ path }) => `/${path.join('/')}`).join(', ');
  throw new BigCommerceError(
    'BAD_RESPONSE',
    `The answer to GET ${STORE.path} has no usable value at ${places}. Check the store's settings.`,
  );
}

function weightUnit(name: string): string {
  const unit = WEIGHT_UNITS.get(name.toUpperCase());
  if (unit) return unit;
  throw new BigCommerceError(
    'UNKNOWN_WEIGHT_UNIT',
    `The store's weight unit is ${JSON.stringify(name)}, which cannot be converted to kilograms. ` +
      `Choose one of ${[...WEIGHT_UNITS.keys()].join(', ')} in its settings.`,
  );
}
