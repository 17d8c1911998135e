import { checkConformance, replay } from '@shelfsync/testkit';
import { expect, test } from 'vitest';
import { settings } from '../fixtures.ts';
import { rest as connector } from './index.ts';

const fixture = (name: string) => new URL(`../../../fixtures/rest/${name}`, import.meta.url);
const play = (names: string[], options = {}) =>
  replay({ connector, settings, recording: names.map(fixture), ...options });

test('a scan gives every row', async () => {
  const { rows } = await play(['full']);

  expect(rows.item).toMatchObject([
    { no: 'APRON', description: 'Linen apron', unit_price: 34 },
    { no: 'DISH', description: 'Crème brûlée dish', unit_price: 8.95 },
    { no: 'MUG', description: 'Enamel mug', unit_price: 12.5 },
  ]);
  expect(rows.item_extension.map((row) => row.item_no)).toEqual(['MUG', 'APRON', 'DISH']);
});

test('an incremental run brings changes, and leaves deletions to the next scan', async () => {
  const { rows } = await play(['full', 'incremental']);

  expect(rows.item).toMatchObject([
    { no: 'APRON', blocked: false },
    { no: 'DISH', blocked: false },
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
