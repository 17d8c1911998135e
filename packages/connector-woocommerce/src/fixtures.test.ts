import { checkConformance, replay } from '@shelfsync/testkit';
import { expect, test } from 'vitest';
import connector from './index.ts';

const settings = {
  url: 'https://example.com/shop',
  consumerKey: 'ck_any',
  consumerSecret: 'cs_any',
};
const fixture = (name) => new URL(`../../../fixtures/woocommerce/${name}`, import.meta.url);
const play = (names, options = {}) =>
  replay({ connector, settings, recording: names.map(fixture), ...options });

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

test('an incremental run brings a new name and a new product, but no deletion', async () => {
  const { rows, run } = await play(['full', 'incremental']);

  expect(run.counts).toMatchObject({ created: 1, updated: 1, deleted: 0 });
  expect(rows.item.map(({ no, description }) => `${no}: ${description}`)).toEqual([
    'APRON: Linen apron',
    'DISH: Crème brûlée dish',
    'MUG: Enamel mug, blue',
    'TRAY: Oak tray',
  ]);
});

test("a host's 429 costs calls and no rows", async () => {
  const { rows, run } = await play(['throttled']);

  expect(run.calls).toBe(9);
  expect(rows).toEqual((await play(['full'])).rows);
});

test('a scan whose last page fails keeps the pages before it', async () => {
  const { rows, run } = await play(['failing'], { allowFailure: true });

  expect(run).toMatchObject({ status: 'failed', error: expect.stringContaining('500') });
  expect(rows.item.map(({ no }) => no)).toEqual(['APRON', 'MUG']);
});

test('it passes the conformance checks', { timeout: 120_000 }, async () => {
  const recording = [fixture('full'), fixture('incremental')];
  const { passed } = await checkConformance({ connector, settings, recording });

  expect(passed).toHaveLength(6);
});
