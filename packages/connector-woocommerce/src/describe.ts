import {
  type ApiFunction,
  type ApiResponse,
  type Context,
  HttpError,
  type Json,
  optionalPart,
  type Query,
  type Store,
  valueAt,
} from '@shelfsync/connector-kit';
import { PAGING, PRODUCTS } from './lists.ts';
import { type Settings, storeIdOf } from './settings.ts';
import { ALL_VARIATIONS } from './variations.ts';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-setting-options */
const SETTINGS = { name: 'settings', path: '/settings/{group}', allowStatus: [401, 403, 404] };
const COUNT_PRODUCTS = { ...PRODUCTS, name: 'countProducts', query: { per_page: 1 } };
const COUNT_VARIATIONS = {
  ...ALL_VARIATIONS,
  name: 'countVariations',
  query: { per_page: 1, _fields: 'id' },
  // An older store lacks the route, and a security plugin may not know it.
  allowStatus: [401, 403, 404],
};

const PARAMETERS = {
  currency: { group: 'general', id: 'woocommerce_currency', form: 'a code such as EUR' },
  weightUnit: { group: 'products', id: 'woocommerce_weight_unit', form: 'kg, g, lbs or oz' },
};

export async function describe(context: Context<Settings>): Promise<Store> {
  // This comes first, so that wrong credentials are not taken for a key that may not read settings.
  const count = await countOf(context, COUNT_PRODUCTS);
  const variations = await countVariations(context);
  return {
    id: storeIdOf(context.settings),
    traits: { listsAllVariations: variations !== undefined },
    count,
    scanCalls: count === undefined ? undefined : await scanCalls(context, count, variations),
    parameters: await parametersOf(context),
  };
}

/** `undefined` if the store cannot list them all. */
async function countVariations(context: Context): Promise<number | undefined> {
  const recorded = context.client.replayedFunctions;
  // A recording may be older than this call. A HAR file names no function.
  if (recorded?.size && !recorded.has(COUNT_VARIATIONS.name)) return undefined;
  return optionalPart(context, "Each product's variations take a call of their own.", () =>
    countOf(context, COUNT_VARIATIONS),
  );
}

async function scanCalls(
  context: Context,
  products: number,
  variations: number | undefined,
): Promise<number | undefined> {
  const pageSize = Math.min(PAGING.size, context.pageSize ?? PAGING.size);
  const pages = Math.floor(products / pageSize) + 1;
  if (variations !== undefined) {
    return pages + Math.min(pages, variations) + Math.floor(variations / pageSize);
  }
  const variable = await optionalPart(context, 'The variable products were not counted.', () =>
    countOf(context, COUNT_PRODUCTS, { type: 'variable' }),
  );
  return variable === undefined ? undefined : pages + variable;
}

async function countOf(
  { client }: Context,
  fn: ApiFunction,
  query?: Query,
): Promise<number | undefined> {
  const { headers } = await client.call({ ...fn, expects: 'document' }, { query });
  const total = Number.parseInt(headers[PAGING.totals.records] ?? '', 10);
  return Number.isNaN(total) ? undefined : total;
}

async function parametersOf(context: Context): Promise<Record<string, Json>> {
  const { client, parameters } = context;
  const general = parameters.currency ? undefined : await readGroup(context, 'general');
  const currency = parameters.currency || required('currency', general);
  const weightUnit =
    parameters.weightUnit || required('weightUnit', await readGroup(context, 'products'));
  // A connection that gives both may have a key that cannot read settings.
  const readsSettings = !parameters.currency || !parameters.weightUnit;
  if (!readsSettings || 'pricesIncludeTax' in parameters || client.replayedRevision === 1) {
    return { currency, weightUnit };
  }

  const isTaxOff = optionIn(general, 'woocommerce_calc_taxes') === 'no';
  const included = isTaxOff
    ? 'no'
    : await optionalPart(context, 'Whether prices include tax is left as it was.', async () =>
        optionIn(await readGroup(context, 'tax'), 'woocommerce_prices_include_tax'),
      );
  return { currency, weightUnit, ...(included && { pricesIncludeTax: included === 'yes' }) };
}

function readGroup({ client }: Context, group: string): Promise<ApiResponse> {
  return client.call(SETTINGS, { params: { group } });
}

function optionIn(group: ApiResponse | undefined, id: string): string | undefined {
  const options = Array.isArray(group?.document) ? group.document : [];
  const value = valueAt(
    options.find((it) => valueAt(it, 'id') === id),
    'value',
  );
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function required(name: keyof typeof PARAMETERS, response: ApiResponse | undefined): string {
  const { group, id, form } = PARAMETERS[name];
  const value = optionIn(response, id);
  if (value) return value;
  throw new HttpError(
    'UNKNOWN_SETTING',
    `GET /settings/${group} answered ${response?.status} without ${id}. Use the key of a shop manager or ` +
      `an administrator, or set parameters.${name} in the connection to ${form}.`,
    response?.status,
  );
}
