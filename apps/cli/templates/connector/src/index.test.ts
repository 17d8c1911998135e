import { checkConformance, replay } from 'shelfsync/testkit';
import { expect, test } from 'vitest';
import connector from './index.js';

// Any credentials will do. What shapes a request, such as the page size, must be as recorded.
const settings = { url: 'https://shop.example.com/api', apiKey: 'any', pageSize: 2 };
const full = new URL('../recordings/full', import.meta.url);
const incremental = new URL('../recordings/incremental', import.meta.url);

const slow = { timeout: 120_000 };

test('a scan fills the four tables', slow, async () => {
  const { rows } = await replay({ connector, settings, recording: full });

  expect(rows.item).toMatchObject([
    { no: 'APRON', description: 'Linen apron', unit_price: 34, sales_blocked: false },
    { no: 'DISH', description: 'Baking dish', unit_price: 8.95, sales_blocked: true },
    { no: 'MUG', description: 'Enamel mug', unit_price: 12.5, sales_blocked: false },
  ]);
  expect(rows.item_extension).toMatchObject([
    { external_id: '1', item_no: 'MUG', currency: 'EUR' },
    { external_id: '2', item_no: 'APRON', currency: 'EUR' },
    { external_id: '3', item_no: 'DISH', currency: 'EUR' },
  ]);
  expect(rows.item_variant).toMatchObject([
    { item_no: 'APRON', code: 'APRON-L', description: 'Large' },
    { item_no: 'APRON', code: 'APRON-S', description: 'Small' },
  ]);
  expect(rows.item_variant_extension).toMatchObject([
    { external_id: '11', variant_code: null, inventory_quantity: 40 },
    { external_id: '21', variant_code: 'APRON-S', inventory_quantity: 5 },
    { external_id: '22', variant_code: 'APRON-L', inventory_quantity: 0 },
    { external_id: '31', variant_code: null, inventory_quantity: 12 },
  ]);
});

test('an incremental run brings what changed', slow, async () => {
  const { rows, run } = await replay({ connector, settings, recording: [full, incremental] });

  expect(run.counts).toMatchObject({ created: 0, updated: 1, deleted: 0 });
  expect(rows.item).toContainEqual(expect.objectContaining({ no: 'MUG', unit_price: 13 }));
});

test('it passes the conformance checks', slow, async () => {
  const report = await checkConformance({ connector, settings, recording: [full, incremental] });

  expect(report.passed).toHaveLength(6);
});
