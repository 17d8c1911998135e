// A few kills of the built command. `npm run soak:kills` makes 200.

import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { seededRandom } from '@shelfsync/testkit/simulators';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startScenario } from '../bench/soak-kills/scenario.ts';
import { contentsOf, syncUntil } from '../bench/soak-kills/sync-until.ts';

// Each test starts eight processes, one after another.
vi.setConfig({ testTimeout: 300_000 });

const CASES = [
  ['bigcommerce', 'sqlite', 1],
  ['paged', DIALECTS.at(-1), 2],
  ['bulk', 'sqlite', 3],
];

test.each(noSlowSuite ? CASES.slice(0, 1) : CASES)(
  'SIGKILL leaves the rows of an undisturbed run: %s on %s',
  async (kind, dialect, seed) => {
    const random = seededRandom(seed);
    const { syncs, close } = await startScenario(kind);
    onTestFinished(close);
    const [calm, troubled] = [await testDatabase(dialect), await testDatabase(dialect)];
    const [first, , scan] = syncs;

    for (const [sync, points] of [
      [first, { migration: random.integer(1, 9), rows: random.integer(5, 7) }],
      [scan, { call: random.integer(3, 4), commit: random.integer(4, 5) }],
    ]) {
      for (const [at, count] of Object.entries(points)) {
        expect(await syncUntil(troubled.url, sync, { at, count }), at).toBe(true);
      }
      await Promise.all([syncUntil(calm.url, sync), syncUntil(troubled.url, sync)]);
      const expected = await contentsOf(calm.url);
      expect(expected.item.length).toBeGreaterThanOrEqual(19);
      expect(await contentsOf(troubled.url)).toEqual(expected);
    }
  },
);
