import { type Context, HttpError, type Query, type Store, valueAt } from '@shelfsync/connector-kit';
import { PAGING, PRODUCTS } from './products.ts';
import { type Settings, siteOf } from './settings.ts';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-setting-options */
const SETTINGS = { name: 'settings', path: '/settings/{group}', allowStatus: [401, 403, 404] };
const COUNT = { ...PRODUCTS, name: 'countProducts', query: { per_page: 1 } };

const PARAMETERS = {
  currency: { group: 'general', id: 'woocommerce_currency', form: 'a code such as EUR' },
  weightUnit: { group: 'products', id: 'woocommerce_weight_unit', form: 'kg, g, lbs or oz' },
};

export async function describe(context: Context<Settings>): Promise<Store> {
  // These come first, so that wrong credentials are not taken for a key that may not read settings.
  const count = await countOf(context);
  const variable = await countOf(context, { type: 'variable' });
  const isCounted = count !== undefined && variable !== undefined;
  return {
    id: siteOf(context.settings).replace(/^https?:\/\//, ''),
    count,
    scanCalls: isCounted ? Math.floor(count / PAGING.size) + 1 + variable : undefined,
    parameters: {
      currency: await parameter(context, 'currency'),
      weightUnit: await parameter(context, 'weightUnit'),
    },
  };
}

async function countOf({ client }: Context, query?: Query): Promise<number | undefined> {
  const { headers } = await client.call({ ...COUNT, expects: 'document' }, { query });
  const total = Number.parseInt(headers[PAGING.totals.records] ?? '', 10);
  return Number.isNaN(total) ? undefined : total;
}

async function parameter({ client, parameters }: Context, name: keyof typeof PARAMETERS) {
  if (parameters[name]) return parameters[name];
  const { group, id, form } = PARAMETERS[name];
  const { status, document } = await client.call(SETTINGS, { params: { group } });
  const options = Array.isArray(document) ? document : [];
  const option = options.find((it) => valueAt(it, 'id') === id);
  const value = valueAt(option, 'value');
  if (typeof value === 'string' && value !== '') return value;
  throw new HttpError(
    'UNKNOWN_SETTING',
    `GET /settings/${group} answered ${status} without ${id}. Use the key of a shop manager or ` +
      `an administrator, or set parameters.${name} in the connection to ${form}.`,
    status,
  );
}
