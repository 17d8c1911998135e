// The simulated stores of the dumps that were stopped in mid-scan. Old dumps rely on them, so they
// must not change.

import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import {
  createCatalogue,
  jsonReply,
  type Simulator,
  serveStore,
} from '@shelfsync/testkit/simulators';
import { clock, mapping } from './sample.ts';

export interface Scenario {
  readonly store: Simulator;
  /** The project's files, by name, for a database at this URL. */
  files(database: string): Record<string, object>;
  /** If given, a complete scan comes first, and this then edits the store. */
  change?(): void;
  /** Matches the call during which the sync was killed. */
  readonly stopsAt: RegExp;
}

export const SCENARIOS = { 'first-scan': firstScan, 'second-function': secondFunction };

const PAGE_SIZE = 2;
/** A checkpoint expires after `fullEvery`, and the dumps get older each day. */
const fullEvery = '36500d';

/** Products 1 and 5 share a SKU, so the key of 5 depends on what was stored before the stop. */
async function firstScan(): Promise<Scenario> {
  const updatedAt = Date.UTC(2026, 0, 1);
  const products = ['TEE', '', 'MUG', 'CAP', 'TEE', 'BAG', 'PEN'].map((sku, at) => ({
    id: `${at + 1}`,
    sku,
    price: `${at + 1}.50`,
    fields: [{ name: 'shelf', value: `A${at + 1}` }],
    variants: [1, 2].map((no) => ({ id: `${at + 1}${no}`, sku: `V-${at + 1}${no}`, updatedAt })),
    updatedAt,
  }));
  const store = await startBigCommerce({ products, clock, rateLimit: false, pageCap: PAGE_SIZE });
  const outlet = { ...store.connection, mapping: './mapping.json', fullEvery };
  return {
    store,
    files: (database) => ({
      'shelfsync.config.json': { database, connections: { outlet } },
      'mapping.json': mapping,
    }),
    stopsAt: /id(:|%3A)greater=4/,
  };
}

const item = { type: 'Element', table: 'item' };
const supplier = { type: 'Element', table: 'supplier' };

const PARTS_MAPPING = {
  mappings: [
    { sequence: 10, type: 'RecordNode', source: '/list', table: 'item' },
    { sequence: 11, ...item, field: 'no', source: 'number' },
    { sequence: 12, ...item, field: 'description', source: 'name' },
    { sequence: 20, type: 'RecordNode', source: '/list', table: 'item_extension' },
    { sequence: 21, type: 'Element', table: 'item_extension', field: 'external_id', source: 'id' },
  ],
};

const SUPPLIERS_MAPPING = {
  tables: [
    {
      no: 50200,
      name: 'supplier',
      key: ['connection', 'external_id'],
      fields: ['connection', 'external_id', 'name', 'sync_status'].map((name, at) => ({
        no: at + 1,
        name,
        type: 'text',
      })),
    },
  ],
  mappings: [
    { sequence: 10, type: 'RecordNode', source: '/list', table: 'supplier' },
    { sequence: 11, ...supplier, field: 'external_id', source: 'id' },
    { sequence: 12, ...supplier, field: 'name', source: 'name' },
  ],
};

/** A `rest` connection with parts and suppliers, whose ids overlap. */
async function secondFunction(): Promise<Scenario> {
  const numbered = (count: number, kind: string) =>
    Array.from({ length: count }, (_, at) => ({ id: `${at + 1}`, name: `${kind} ${at + 1}` }));
  const lists: Record<string, { id: string; name: string; number?: string }[]> = {
    '/parts': numbered(4, 'Part').map((part) => ({ ...part, number: `P-${part.id}` })),
    '/suppliers': numbered(7, 'Supplier'),
  };
  const store = await serveStore(
    {
      catalogue: createCatalogue([], clock),
      connection: {},
      answer({ url }, origin) {
        const { pathname, searchParams } = new URL(url, origin);
        const after = Number(searchParams.get('after'));
        const list = lists[pathname]?.filter(({ id }) => Number(id) > after) ?? [];
        return jsonReply(200, { list: list.slice(0, PAGE_SIZE) });
      },
      throttle: () => jsonReply(429, {}),
    },
    { clock },
  );

  const listing = { records: '/list', paging: { type: 'lastId', param: 'after' } };
  const depot = {
    connector: 'rest',
    baseUrl: store.url,
    fullEvery,
    check: 'ping',
    functions: {
      ping: { path: '/ping' },
      parts: { path: '/parts', ...listing, mapping: './parts.json' },
      suppliers: { path: '/suppliers', ...listing, mapping: './suppliers.json' },
    },
  };
  return {
    store,
    files: (database) => ({
      'shelfsync.config.json': { database, connections: { depot } },
      'parts.json': PARTS_MAPPING,
      'suppliers.json': SUPPLIERS_MAPPING,
    }),
    // Each list has an edit and a deletion before the stop, and suppliers have both after it too.
    change() {
      lists['/parts'] = [
        { id: '1', name: 'Part 1, renamed', number: 'RENAMED' },
        { id: '2', name: 'Part 2', number: 'P-2' },
        { id: '4', name: 'Part 4', number: 'P-4' },
      ];
      lists['/suppliers'] = [
        { id: '1', name: 'Supplier 1, renamed' },
        { id: '3', name: 'Supplier 3' },
        { id: '5', name: 'Supplier 5, renamed' },
        { id: '6', name: 'Supplier 6' },
        { id: '7', name: 'Supplier 7' },
      ];
    },
    stopsAt: /suppliers\?after=3/,
  };
}
