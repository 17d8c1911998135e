import {
  type Client,
  type Context,
  HttpError,
  optionalPart,
  type Store,
  z,
} from '@shelfsync/connector-kit';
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
  is_price_entered_with_tax: z.boolean().optional().catch(undefined),
});

const TIME = { name: 'time', path: '/v2/time' };
const storeTime = z.object({ time: z.number().positive() });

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

export async function describe(context: Context<Settings>): Promise<Store> {
  const { client, settings } = context;
  const store = readStore((await client.call(STORE)).document);
  const { currency, is_price_entered_with_tax: pricesIncludeTax } = store;
  const parameters = {
    currency,
    weightUnit: weightUnit(store.weight_units),
    ...(pricesIncludeTax !== undefined && { pricesIncludeTax }),
  };

  // The count sizes the progress bar and estimates a scan's calls. It never decides where a read ends.
  const count = await countOf(context);
  return {
    id: `${settings.storeHash} (store ${store.store_id ?? store.id ?? settings.storeHash})`,
    time: client.serverTime ?? (await timeOf(client)),
    count,
    scanCalls: count === undefined ? undefined : Math.ceil(count / PAGE_SIZE) + 1,
    parameters,
  };
}

/** A refusal is not passed over, since this is the first call that needs the products' scope. */
async function countOf(context: Context): Promise<number | undefined> {
  try {
    const { document } = await context.client.call(COUNT);
    return countedPage.safeParse(document).data?.meta.pagination.total;
  } catch (error) {
    if (!(error instanceof HttpError) || !['SERVER_ERROR', 'TIMEOUT'].includes(error.code))
      throw error;
    context.warn(`The products were not counted. ${error.message}`);
    return undefined;
  }
}

/** Without it, the engine goes by the newest product's time, so a failure needs no warning. */
export async function timeOf(client: Client): Promise<number | undefined> {
  // A recording drops the Date header, also of a store that sent one.
  if (client.replayedFunctions?.has(TIME.name) === false) return undefined;
  const response = await optionalPart({ warn() {} }, '', () => client.call(TIME));
  const seconds = storeTime.safeParse(response?.document).data?.time;
  return seconds && seconds * 1000;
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
