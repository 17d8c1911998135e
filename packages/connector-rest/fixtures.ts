import { defineMapping } from '@shelfsync/connector-kit';
import {
  createCatalogue,
  type Fixtures,
  jsonReply,
  type Product,
  serveStore,
} from '@shelfsync/testkit';
import { rest } from './src/index.ts';

const item = { type: 'Element', table: 'item' } as const;
const extension = { type: 'Element', table: 'item_extension' } as const;

const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'RecordNode', source: '/parts', table: 'item' },
    { sequence: 11, ...item, field: 'no', source: 'number' },
    { sequence: 12, ...item, field: 'description', source: 'name' },
    { sequence: 13, ...item, field: 'unit_price', source: 'price' },
    { sequence: 20, type: 'RecordNode', source: '/parts', table: 'item_extension' },
    { sequence: 21, ...extension, field: 'external_id', source: 'id' },
  ],
});

export const settings = {
  baseUrl: 'https://parts.example.com',
  auth: { type: 'apiKey', name: 'key', in: 'query', key: 'simulated-parts-key' },
  functions: {
    parts: {
      path: '/parts',
      records: '/parts',
      paging: { type: 'lastId', param: 'after' },
      since: 'changed_since',
      mapping,
    },
  },
};

function partOf({ id, sku, title, price }: Product): object {
  return { id, number: sku, name: title, price };
}

/** A simulated supplier with one list, `GET /parts`. */
const start: Fixtures['start'] = ({ products, clock, pageCap }) => {
  const catalogue = createCatalogue(products, clock);
  return serveStore(
    {
      catalogue,
      connection: {},
      answer({ url }, origin) {
        const query = new URL(url, origin).searchParams;
        const since = Date.parse(query.get('changed_since') ?? '1970-01-01');
        const found = catalogue.products.filter(
          ({ id, updatedAt }) => Number(id) > Number(query.get('after')) && updatedAt >= since,
        );
        return jsonReply(200, { parts: found.slice(0, pageCap).map(partOf) });
      },
      throttle: () => jsonReply(429, { error: 'Too many requests' }, { 'retry-after': '2' }),
    },
    { clock },
  );
};

export default { connector: rest, start, settings } satisfies Fixtures;
