import { testScenarios } from '@shelfsync/testkit/test/fixture-scenarios';
import { expect, test } from 'vitest';
import connector from './index.ts';

const settings = {
  url: 'https://example.com/shop',
  consumerKey: 'ck_any',
  consumerSecret: 'cs_any',
};
const { play } = testScenarios({ connector, settings });

test('a scan fills the four tables', async () => {
  const { rows } = await play(['full']);

  expect(rows.item).toMatchObject([
    { no: 'APRON', description: 'Linen apron', unit_price: 34, sales_blocked: false },
    { no: 'DISH', description: 'Crème brûlée dish', unit_price: 8.95, sales_blocked: true },
    { no: 'MUG', description: 'Enamel mug', unit_price: 12.5, gross_weight: 0.3 },
  ]);
  expect(rows.item_extension).toMatchObject([
    { external_id: '1', item_no: 'MUG', status: 'active', currency: 'USD', external_price: 12.5 },
    { external_id: '2', item_no: 'APRON', status: 'active', external_price: 34 },
    { external_id: '3', item_no: 'DISH', status: 'draft', external_price: 8.95 },
  ]);
  expect(rows.item_variant).toMatchObject([
    { item_no: 'APRON', code: 'APRON-L', description: 'L', blocked: false },
    { item_no: 'APRON', code: 'APRON-S', description: 'S', blocked: false },
  ]);
  expect(rows.item_variant_extension).toMatchObject([
    { external_id: '1', item_no: 'MUG', variant_code: null, inventory_quantity: 40 },
    { external_id: '21', variant_code: 'APRON-S', price: 34, options: { Size: 'S' } },
    { external_id: '22', variant_code: 'APRON-L', price: 36, inventory_quantity: 0 },
    { external_id: '3', item_no: 'DISH', variant_code: null, inventory_quantity: 12 },
  ]);
});

test('an incremental run counts a new name and a new product', async () => {
  const { run } = await play(['full', 'incremental']);

  expect(run.counts).toMatchObject({ created: 1, updated: 1, deleted: 0 });
});

test('a scan takes eight calls', async () => {
  expect((await play(['full'])).run.calls).toBe(8);
});

test('a scan whose last page fails keeps the pages before it', async () => {
  const { rows, run } = await play(['failing'], { allowFailure: true });

  expect(run).toMatchObject({ status: 'failed', error: expect.stringContaining('500') });
  expect(rows.item.map(({ no }) => no)).toEqual(['APRON', 'MUG']);
});
