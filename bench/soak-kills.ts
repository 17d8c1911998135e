// Kills the built command at seeded points, and compares its rows with an undisturbed run's.
import { deepStrictEqual } from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { DIALECTS, withScratchDatabase } from '@shelfsync/test-support/scratch-database';
import { type Random, seededRandom } from '@shelfsync/testkit/simulators';
import { ORDER_KINDS, startOrderScenario } from './soak-kills/order-scenario.ts';
import { KINDS, type PlannedSync, type Scenario, startScenario } from './soak-kills/scenario.ts';
import { contentsOf, type KillPoint, syncUntil } from './soak-kills/sync-until.ts';

const MAX_CONSECUTIVE_KILLS = 3;

const { values: flags } = parseArgs({
  options: { kills: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
});

interface Expected {
  readonly sync: PlannedSync;
  readonly contents: unknown;
  readonly durationMs: number;
}

/** One kind of store. It has its own random source and its own share of the kills, as lanes run at once. */
interface Lane {
  readonly kind: string;
  readonly start: () => Promise<Scenario>;
  readonly random: Random;
  readonly share: number;
  readonly kills: KillPoint[];
  comparisons: number;
}

async function runUndisturbed(url: string, syncs: readonly PlannedSync[]): Promise<Expected[]> {
  const expected: Expected[] = [];
  for (const sync of syncs) {
    const startedAt = Date.now();
    await syncUntil(url, sync);
    expected.push({ sync, durationMs: Date.now() - startedAt, contents: await contentsOf(url) });
  }
  return expected;
}

function choosePoint(random: Random, isNewDatabase: boolean, durationMs: number): KillPoint {
  if (isNewDatabase && random.chance(0.7)) return { at: 'migration', count: random.integer(1, 9) };
  return random.pick<KillPoint>([
    { at: 'rows', count: random.integer(1, 8) },
    { at: 'commit', count: random.integer(1, 8) },
    { at: 'call', count: random.integer(1, 5) },
    { at: 'time', count: random.integer(Math.round(durationMs / 3), durationMs) },
  ]);
}

async function runWithKills(url: string, expected: readonly Expected[], lane: Lane): Promise<void> {
  for (const [index, { sync, contents, durationMs }] of expected.entries()) {
    const first = lane.kills.length;
    for (let count = 0; ; count++) {
      const isSpared = lane.kills.length === lane.share || count === MAX_CONSECUTIVE_KILLS;
      const isNewDatabase = index === 0 && count === 0;
      const point = isSpared ? undefined : choosePoint(lane.random, isNewDatabase, durationMs);
      const wasKilled = await syncUntil(url, sync, point);
      if (!wasKilled || !point) break;
      lane.kills.push(point);
    }
    const points = lane.kills.slice(first).map(({ at, count }) => `${at} ${count}`);
    console.error(`${lane.kind}, ${new URL(url).protocol} sync ${index + 1}: ${points.join(', ')}`);
    deepStrictEqual(await contentsOf(url), contents);
    lane.comparisons++;
  }
}

async function runLane(lane: Lane): Promise<void> {
  const { syncs, close } = await lane.start();
  try {
    const attempts = [];
    for (const dialect of DIALECTS) {
      const expected = await withScratchDatabase(dialect, ({ url }) => runUndisturbed(url, syncs));
      attempts.push(() =>
        withScratchDatabase(dialect, ({ url }) => runWithKills(url, expected, lane)),
      );
    }
    for (let round = 0; lane.kills.length < lane.share; round++)
      await attempts[round % attempts.length]?.();
  } finally {
    await close();
  }
}

const scenarios = [
  ...KINDS.map((kind) => ({ kind, start: () => startScenario(kind) })),
  ...ORDER_KINDS.map((kind) => ({ kind, start: () => startOrderScenario(kind) })),
];
const lanes = scenarios.map(
  (scenario, index): Lane => ({
    ...scenario,
    random: seededRandom(Number(flags.seed) * scenarios.length + index),
    share: Math.floor((Number(flags.kills) + index) / scenarios.length),
    kills: [],
    comparisons: 0,
  }),
);
await Promise.all(lanes.map(runLane));

const kills = lanes.flatMap((lane) => lane.kills.map(({ at }) => at));
const comparisons = lanes.reduce((sum, lane) => sum + lane.comparisons, 0);
console.log(`${kills.length} kills; all ${comparisons} comparisons found the undisturbed rows.`);
for (const at of new Set(kills)) console.log(`  ${at}: ${kills.filter((it) => it === at).length}`);
