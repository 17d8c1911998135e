// A plugin as it was written for release 0.1.0. It must compile and run unchanged, so never edit it.

import {
  type Api,
  type ApiFunction,
  allRecords,
  byIds,
  type Context,
  defineConnector,
  defineMapping,
  type Page,
  pages,
  type Query,
  type ReadContext,
  type Store,
  urlSchema,
  valueAt,
  z,
} from 'shelfsync';

const settings = z.strictObject({ url: urlSchema, apiKey: z.string().min(1) });
export type Settings = z.output<typeof settings>;

const PRODUCTS: ApiFunction = { name: 'products', path: '/v3/catalog/products' };
const paging = { type: 'lastId', param: 'id:greater', size: 2 } as const;

export const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'RecordNode', source: '/data', table: 'item' },
    { sequence: 11, type: 'Element', source: 'sku', table: 'item', field: 'no' },
    { sequence: 12, type: 'Element', source: 'price', table: 'item', field: 'unit_price' },
    { sequence: 20, type: 'RecordNode', source: '/data', table: 'item_extension' },
    { sequence: 21, type: 'Element', source: 'id', table: 'item_extension', field: 'external_id' },
  ],
});

function products(context: ReadContext<Settings>, query: Query = {}): AsyncIterable<Page> {
  return pages(context, { function: PRODUCTS, query, records: '/data', paging });
}

async function describe(context: Context<Settings>): Promise<Store> {
  const { document } = await context.client.call({ name: 'store', path: '/v2/store' });
  const all = await allRecords(context, { function: PRODUCTS, records: '/data', paging });
  return { id: String(valueAt(document, '/id')), count: all.length };
}

export default defineConnector({
  name: 'acme',
  settings,
  api: ({ url, apiKey }): Api => ({
    baseUrl: url,
    auth: { type: 'apiKey', name: 'X-Auth-Token', key: apiKey },
    headers: { Accept: 'application/json' },
    classify: ({ status }) => (status === 418 ? { kind: 'fatal' } : undefined),
  }),
  mapping,
  secrets: ['apiKey'],
  describe,
  async *scan(context) {
    for await (const { document, checkpoint } of products(context)) yield { document, checkpoint };
  },
  changes: (context, since) => products(context, { 'date_modified:min': since }),
  recheck: (context, ids) => byIds(ids, 50, (batch) => products(context, { 'id:in': batch })),
  functions: () => [PRODUCTS],
});
