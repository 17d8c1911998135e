import { defineConnector, z } from '@shelfsync/connector-kit';
import { refreshRecords, syncConnection } from '@shelfsync/sync';
import { createConnection } from '../src/index.ts';

const PRODUCT = '/products/product';
const VARIANT = `${PRODUCT}/variants/variant`;

/** Rows from `[field, source, more?]`, numbered on from their RecordNode. */
export function recordNode(sequence, source, table, elements, more = {}) {
  return [
    { sequence, type: 'RecordNode', source, table, ...more },
    ...elements.map(([field, from, extra], at) => ({
      sequence: sequence + at + 1,
      type: 'Element',
      table,
      field,
      source: `${source}/${from}`,
      ...extra,
    })),
  ];
}

export const TOY_ROWS = [
  { sequence: 10, type: 'TableNode', source: '/products' },
  ...recordNode(100, PRODUCT, 'item', [
    ['no', 'sku'],
    ['no', 'handle', { link: false }],
    ['description', 'title'],
    ['unit_price', 'price'],
  ]),
  ...recordNode(200, PRODUCT, 'item_extension', [
    ['external_id', 'id'],
    ['sku', 'sku'],
    ['external_updated_at', 'updated'],
  ]),
  ...recordNode(
    300,
    VARIANT,
    'item_variant',
    [
      ['code', 'sku'],
      ['description', 'title'],
    ],
    { parentSequence: 100, filter: { source: `${VARIANT}/bare`, exists: false } },
  ),
  ...recordNode(
    400,
    VARIANT,
    'item_variant_extension',
    [
      ['external_id', 'id'],
      ['sku', 'sku'],
    ],
    { parentSequence: 100 },
  ),
];

/**
 * A store in memory behind the connector contract, for tests of the engine alone. It serves
 * `products` two to a page, and takes as changed those whose `updated` is late enough.
 */
export function toyStore(database, name = 'web', products = []) {
  const store = {
    id: name,
    products,
    deleted: [],
    pageSize: 2,
    scanCalls: 100,
    parameters: {},
    describe: async () => ({
      id: store.id,
      count: store.products.length,
      scanCalls: store.scanCalls,
      parameters: store.parameters,
    }),
    /** Called with each page's first index, before it is served. */
    onPage: async (_from) => {},
    /** Called between the reading of a page, or of records by id, and their arrival. */
    afterPage: async (_from) => {},
    afterIds: async (_ids) => {},
    reads: [],
    canReadByIds: false,
    /** Set to have each scan say that it may be incomplete. */
    doubt: undefined,
    options: { mappings: undefined, profile: undefined, renamedFrom: undefined },
    connection: () =>
      createConnection({
        name,
        connector: store.canReadByIds ? { ...connector, recheck } : connector,
        settings: {},
        ...store.options,
      }),
    sync: (options = {}) =>
      syncConnection(database, store.connection(), { mode: 'full', ...options }),
    refresh(...ids) {
      const connection = store.connection();
      return refreshRecords(database, connection, connection.streams[0], ids.map(String));
    },
    useMapping(mapping) {
      store.options.mappings = { default: mapping };
    },
  };

  async function* serve(list, checkpoint) {
    for (let from = checkpoint ?? 0; from < list.length; from += store.pageSize) {
      await store.onPage(from);
      const products = structuredClone(list.slice(from, from + store.pageSize));
      await store.afterPage(from);
      yield { document: { products }, checkpoint: from + store.pageSize };
    }
  }

  async function* recheck(_, ids) {
    store.reads.push({ mode: 'ids', ids });
    const products = structuredClone(store.products.filter(({ id }) => ids.includes(String(id))));
    await store.afterIds(ids);
    yield { document: { products } };
  }

  const connector = defineConnector({
    name: 'toy',
    settings: z.object({}),
    api: () => ({ baseUrl: 'http://127.0.0.1' }),
    mapping: { mappings: TOY_ROWS },
    describe: () => store.describe(),
    scan({ checkpoint, doubt }) {
      if (store.doubt) doubt(store.doubt);
      store.reads.push({ mode: 'full', checkpoint });
      return serve(store.products, checkpoint);
    },
    async *changes({ checkpoint }, since) {
      store.reads.push({ mode: 'incremental', since, checkpoint });
      yield* serve(
        store.products.filter(({ updated }) => updated >= since),
        checkpoint,
      );
      yield { deleted: store.deleted };
    },
  });
  return store;
}

/** A product whose variants are given as `[id, sku]`. */
export function product(id, sku, variants = [], more = {}) {
  return {
    id,
    sku,
    title: `Product ${id}`,
    price: 10,
    updated: '2026-01-01T00:00:00Z',
    variants: variants.map(([id, sku, more]) => ({ id, sku, title: `Variant ${id}`, ...more })),
    ...more,
  };
}
