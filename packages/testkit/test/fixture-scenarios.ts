import { expect, test } from 'vitest';
import { checkConformance, replay } from '../src/index.ts';

/** What a scan of the fixtures' three products gives, from a store that has variants. */
export const SCANNED_ROWS = {
  item: [
    { no: 'APRON', description: 'Linen apron', unit_price: 34 },
    { no: 'DISH', description: 'Crème brûlée dish', unit_price: 8.95, sales_blocked: true },
    { no: 'MUG', description: 'Enamel mug', unit_price: 12.5, gross_weight: 0.3 },
  ],
  item_extension: [
    { external_id: '1', item_no: 'MUG', currency: 'USD' },
    { external_id: '2', item_no: 'APRON', external_price: 34 },
    { external_id: '3', item_no: 'DISH' },
  ],
  item_variant: [
    { item_no: 'APRON', code: 'APRON-L', description: 'L' },
    { item_no: 'APRON', code: 'APRON-S', description: 'S' },
  ],
  item_variant_extension: [
    { external_id: '11', variant_code: null, price: 12.5, inventory_quantity: 40 },
    { external_id: '21', variant_code: 'APRON-S', price: 34, inventory_quantity: 5 },
    { external_id: '22', variant_code: 'APRON-L', price: 36, inventory_quantity: 0 },
    { external_id: '31', variant_code: null, price: 8.95, inventory_quantity: 12 },
  ],
};

/**
 * Declares the tests that every connector's fixtures must pass, and gives the means to replay them
 * in tests of its own.
 */
export function testScenarios({ connector, settings, reportsDeletions = false }) {
  const fixture = (name) => new URL(`../../../fixtures/${connector.name}/${name}`, import.meta.url);
  const play = (names, options = {}) =>
    replay({ connector, settings, recording: names.map(fixture), ...options });

  const deletions = reportsDeletions ? 'and deletions' : 'but no deletion';
  test(`an incremental run brings changes ${deletions}`, async () => {
    const { rows } = await play(['full', 'incremental']);

    expect(rows.item).toMatchObject([
      { no: 'APRON', description: 'Linen apron', blocked: false },
      { no: 'DISH', description: 'Crème brûlée dish', blocked: reportsDeletions },
      { no: 'MUG', description: 'Enamel mug, blue' },
      { no: 'TRAY', description: 'Oak tray', unit_price: 21 },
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

  return { fixture, play };
}
