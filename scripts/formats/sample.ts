// The simulated store that every dump was synced from. Old dumps rely on it, so it must not change.

import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { defineMapping } from '@shelfsync/connector-kit';
import type { Connection, SyncOptions } from '@shelfsync/sync';
import type { Simulator } from '@shelfsync/testkit/simulators';

const PRODUCT = '/data/product';
const VARIANT = `${PRODUCT}/variants/variant`;
const FIELD = `${PRODUCT}/custom_fields/field`;

export const clock: NonNullable<SyncOptions['clock']> = {
  now: () => Date.UTC(2030, 0, 1),
  sleep: async () => {},
};

/** The dumps hold it as deleted. */
export const GONE = { id: '4', sku: 'CAP', variants: [{ id: '41' }] };

const PRODUCTS = [
  { id: '1', sku: 'TEE', fields: [{ name: 'cloth', value: "It's wool" }], variants: [{}, {}] },
  { id: '2', sku: '', price: '4.25' },
  { id: '3', sku: 'MUG', price: 'call us' },
];

/** Its own, so that a change to the connector's mapping leaves the dumps true. */
export const mapping = defineMapping({
  tables: [
    {
      no: 50200,
      name: 'fact',
      key: ['item_no', 'name'],
      fields: [
        { no: 1, name: 'item_no', type: 'code', relation: 'item.no' },
        { no: 2, name: 'name', type: 'text' },
        { no: 3, name: 'value', type: 'text' },
      ],
    },
  ],
  mappings: [
    { sequence: 10, type: 'RecordNode', source: PRODUCT, table: 27 },
    { sequence: 11, type: 'Element', source: 'sku', table: 27, field: 'no' },
    { sequence: 12, type: 'Element', source: 'price', table: 27, field: 'unit_price' },
    { sequence: 20, type: 'RecordNode', source: PRODUCT, table: 50100 },
    { sequence: 21, type: 'Element', source: 'id', table: 50100, field: 'external_id' },
    { sequence: 22, type: 'Element', source: 'date_modified', table: 50100, field: 14 },
    { sequence: 30, type: 'RecordNode', source: VARIANT, table: 5401, parentSequence: 10 },
    { sequence: 31, type: 'Element', source: 'sku', table: 5401, field: 'code' },
    { sequence: 40, type: 'RecordNode', source: VARIANT, table: 50101, parentSequence: 10 },
    { sequence: 41, type: 'Element', source: 'id', table: 50101, field: 'external_id' },
    { sequence: 50, type: 'RecordNode', source: FIELD, table: 'fact', parentSequence: 10 },
    { sequence: 51, type: 'Element', source: 'name', table: 'fact', field: 'name' },
    { sequence: 52, type: 'Element', source: 'value', table: 'fact', field: 'value' },
  ],
});

export async function startSample(): Promise<{ store: Simulator; connection: Connection }> {
  const store = await startBigCommerce({ products: PRODUCTS, clock, rateLimit: false });
  const { storeHash, accessToken, baseUrl } = store.connection;
  const connection = createConnection({
    name: 'outlet',
    connector: bigcommerce,
    settings: bigcommerce.settings.parse({ storeHash, accessToken }),
    baseUrl,
    mappings: { default: mapping },
  });
  return { store, connection };
}
