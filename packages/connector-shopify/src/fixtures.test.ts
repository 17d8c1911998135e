import { checkConformance, replay } from '@shelfsync/testkit';
import { expect, test } from 'vitest';
import { shopify as connector } from './index.ts';

const settings = { shop: 'example', accessToken: 'any' };
const fixture = (name: string) => new URL(`../../../fixtures/shopify/${name}`, import.meta.url);
const play = (names: string[], options = {}) =>
  replay({ connector, settings, recording: names.map(fixture), ...options });

test('a scan gives every row', async () => {
  const { rows } = await play(['full']);

  expect(rows.item).toMatchObject([
    { no: 'APRON', description: 'Linen apron', unit_price: 34 },
    { no: 'DISH', description: 'Crème brûlée dish', unit_price: 8.95, sales_blocked: true },
    { no: 'MUG', description: 'Enamel mug', unit_price: 12.5, gross_weight: 0.3 },
  ]);
  expect(rows.item_extension).toMatchObject([
    { external_id: '1', item_no: 'MUG', currency: 'USD' },
    { external_id: '2', item_no: 'APRON', external_price: 34 },
    { external_id: '3', item_no: 'DISH' },
  ]);
  expect(rows.item_variant).toMatchObject([
    { item_no: 'APRON', code: 'APRON-L', description: 'L' },
    { item_no: 'APRON', code: 'APRON-S', description: 'S' },
  ]);
  expect(rows.item_variant_extension).toMatchObject([
    { external_id: '11', variant_code: null, price: 12.5, inventory_quantity: 40 },
    { external_id: '21', variant_code: 'APRON-S', price: 34, inventory_quantity: 5 },
    { external_id: '22', variant_code: 'APRON-L', price: 36, inventory_quantity: 0 },
    { external_id: '31', variant_code: null, price: 8.95, inventory_quantity: 12 },
  ]);
});

test('an incremental run brings changes and deletions', async () => {
  const { rows } = await play(['full', 'incremental']);

  expect(rows.item).toMatchObject([
    { no: 'APRON', blocked: false },
    { no: 'DISH', blocked: true },
    { no: 'MUG', description: 'Enamel mug, blue' },
    { no: 'TRAY', unit_price: 21 },
  ]);
});

test('a throttled scan gives the same rows', async () => {
  const [plain, throttled] = [await play(['full']), await play(['throttled'])];

  expect(throttled.rows).toEqual(plain.rows);
  expect(throttled.run.calls).toBe(plain.run.calls + 2);
});

test('a scan that fails at its last call keeps what was stored', async () => {
  const { rows, run } = await play(['full', 'failing'], { allowFailure: true });

  expect(run).toMatchObject({ status: 'failed', error: expect.stringContaining('500') });
  expect(rows).toEqual((await play(['full'])).rows);
});

test('it passes the conformance checks', async () => {
  const recording = ['full', 'incremental'].map(fixture);

  expect((await checkConformance({ connector, settings, recording })).passed).toHaveLength(6);
});

test('a bulk scan gives the rows of a paged one, and passes the checks', async () => {
  const bulk = { connector, settings: { ...settings, bulk: 'always' }, recording: fixture('bulk') };

  expect((await replay(bulk)).rows).toEqual((await play(['full'])).rows);
  expect((await checkConformance(bulk)).passed).toHaveLength(6);
});
