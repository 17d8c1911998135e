import {
  type ApiResponse,
  type Context,
  HttpError,
  type Json,
  optionalPart,
  type Query,
  type Store,
  valueAt,
} from '@shelfsync/connector-kit';
import { PAGING, PRODUCTS } from './products.ts';
import { type Settings, storeIdOf } from './settings.ts';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-setting-options */
const SETTINGS = { name: 'settings', path: '/settings/{group}', allowStatus: [401, 403, 404] };
const COUNT = { ...PRODUCTS, name: 'countProducts', query: { per_page: 1 } };

const PARAMETERS = {
  currency: { group: 'general', id: 'woocommerce_currency', form: 'a code such as EUR' },
  weightUnit: { group: 'products', id: 'woocommerce_weight_unit', form: 'kg, g, lbs or oz' },
};

export async function describe(context: Context<Settings>): Promise<Store> {
  // This comes first, so that wrong credentials are not taken for a key that may not read settings.
  const count = await countOf(context);
  const variable = await optionalPart(context, 'The variable products were not counted.', () =>
    countOf(context, { type: 'variable' }),
  );
  const isCounted = count !== undefined && variable !== undefined;
  const pageSize = Math.min(PAGING.size, context.pageSize ?? PAGING.size);
  return {
    id: storeIdOf(context.settings),
    count,
    scanCalls: isCounted ? Math.floor(count / pageSize) + 1 + variable : undefined,
    parameters: await parametersOf(context),
  };
}

async function countOf({ client }: Context, query?: Query): Promise<number | undefined> {
  const { headers } = await client.call({ ...COUNT, expects: 'document' }, { query });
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
