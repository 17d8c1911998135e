// Three workers keep simulated stores in step while the stores change and two of the workers are
// killed at random. The third is left alive, so that a leak would have the whole time to show.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { seededRandom } from '@shelfsync/testkit/simulators';
import pg from 'pg';
import { Fleet, type Memory, memoryOf, type Worker } from './soak-workers/fleet.ts';
import { compare, edit, type Store, startStore } from './soak-workers/stores.ts';

const TICK_SECONDS = 30;
const EDIT_EVERY_MS = 100;
const SAMPLES = 60;
const MAX_TAKEOVER_MS = 30_000;
const MAX_SETTLING_MS = 300_000;
/** From the second fifth of the time, which is after warming up, to the last. */
const MAX_MEMORY_GROWTH = 1.15;

const { values: flags } = parseArgs({
  options: {
    minutes: { type: 'string', default: '10' },
    stores: { type: 'string', default: '200' },
    seed: { type: 'string', default: '1' },
  },
});
const random = seededRandom(Number(flags.seed));

/** Each store ticks on a second of its own, as an operator would spread them. */
function writeConfig(file: string, database: string, stores: readonly Store[]): void {
  const connections = stores.map(({ name, connection }, index) => {
    const second = index % TICK_SECONDS;
    return [name, { ...connection, schedule: `${second},${second + TICK_SECONDS} * * * * *` }];
  });
  writeFileSync(file, JSON.stringify({ database, connections: Object.fromEntries(connections) }));
}

async function editAndKill(fleet: Fleet, stores: readonly Store[]) {
  const [survivor, ...victims] = await Promise.all([fleet.start(), fleet.start(), fleet.start()]);
  const durationMs = Number(flags.minutes) * 60_000;
  const endsAt = Date.now() + durationMs;
  const repeat = async (pauseMs: () => number, step: (count: number) => unknown) => {
    let count = 0;
    for (let ms = pauseMs(); Date.now() + ms < endsAt; ms = pauseMs()) {
      await setTimeout(ms);
      await step(++count);
    }
    return count;
  };
  const killAgainAndAgain = (first: Worker) => {
    let worker = first;
    const replace = async () => {
      await fleet.kill(worker);
      worker = await fleet.start();
    };
    return repeat(() => random.integer(2000, 30_000), replace);
  };

  const memory: Memory[] = [];
  const editOne = (serial: number) => edit(random.pick(stores), random, serial);
  const sample = async () => memory.push(await memoryOf(survivor));
  const [edits, kills] = await Promise.all([
    repeat(() => EDIT_EVERY_MS, editOne),
    Promise.all(victims.map(killAgainAndAgain)),
    repeat(() => durationMs / SAMPLES, sample),
  ]);
  return { edits, kills: kills.reduce((sum, count) => sum + count), memory };
}

/** Waits until each store has had a whole sync since the last edit. */
async function settle(client: pg.Client, stores: number): Promise<void> {
  const since = new Date();
  const query = `select distinct connection from shelfsync_run
    where status = 'succeeded' and started_at > $1`;
  while ((await client.query(query, [since])).rowCount !== stores) {
    if (Date.now() - since.getTime() > MAX_SETTLING_MS) throw new Error('Syncs have stopped.');
    await setTimeout(1000);
  }
}

async function ticksRunTwice(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ connection: string; ids: string }>(`
    select connection, string_agg(id::text, ' and ') as ids from shelfsync_run
    where status = 'succeeded'
    group by connection,
      floor((extract(epoch from started_at) - substr(connection, 6)::int) / ${TICK_SECONDS})
    having count(*) > 1`);
  return rows.map(({ connection, ids }) => `one tick of ${connection} led to the runs ${ids}`);
}

/** The lowest in each fifth of the time, since runs come and go but a leak lifts the floor. */
function memoryMinima(samples: readonly number[]): number[] {
  const size = samples.length / 5;
  return [0, 1, 2, 3, 4].map((at) => Math.min(...samples.slice(at * size, (at + 1) * size)));
}

async function soak(client: pg.Client, fleet: Fleet, stores: readonly Store[]): Promise<string[]> {
  const { edits, kills, memory } = await editAndKill(fleet, stores);
  await settle(client, stores.length);
  await fleet.stop();

  const { rows, faults } = await compare(client, stores);
  faults.push(...fleet.faults, ...(await ticksRunTwice(client)));
  const runs = await client.query<{ line: string }>(
    `select count(*) || ' ' || status as line from shelfsync_run group by status order by 1`,
  );
  // A run that was killed between its last commit and its last log line needs no takeover.
  const cut = await client.query<{ id: number }>(
    `select id::int from shelfsync_run where status = 'interrupted'`,
  );
  const takeoversMs = cut.rows.flatMap(({ id }) => fleet.takeoversMs.get(id) ?? []);
  const slowestMs = Math.max(0, ...takeoversMs);
  if (slowestMs > MAX_TAKEOVER_MS) faults.push('a takeover took more than 30 s');

  console.log(`edits       ${edits}`);
  console.log(`kills       ${kills}`);
  console.log(`runs        ${runs.rows.map(({ line }) => line).join(', ')}`);
  console.log(`takeovers   ${takeoversMs.length}, the slowest in ${slowestMs} ms`);
  console.log(`compared    ${rows} products and variants`);
  for (const kind of ['residentMb', 'heapMb'] as const) {
    const lows = memoryMinima(memory.map((sample) => sample[kind]));
    const [, warm = 0, , , last = 0] = lows;
    console.log(`${kind.padEnd(12)}${lows.map(Math.round).join(', ')}`);
    if (!(last <= warm * MAX_MEMORY_GROWTH)) faults.push(`${kind} is not flat`);
  }
  return faults;
}

async function main(server: string): Promise<number> {
  const schema = `soak_${process.pid}`;
  const url = new URL(server);
  url.searchParams.set('options', `-c search_path=${schema}`);
  const client = new pg.Client(url.href);
  await client.connect();
  await client.query(`create schema ${schema}`);

  const folder = mkdtempSync(join(tmpdir(), 'shelfsync-soak-'));
  const config = join(folder, 'shelfsync.config.json');
  const fleet = new Fleet(config);
  const stores: Store[] = [];
  try {
    while (stores.length < Number(flags.stores)) stores.push(await startStore(stores.length));
    writeConfig(config, url.href, stores);
    console.log(`3 workers, ${stores.length} simulated stores, ${flags.minutes} minutes`);
    const faults = await soak(client, fleet, stores);
    console.log([`faults      ${faults.length}`, ...faults.slice(0, 20)].join('\n'));
    return faults.length === 0 ? 0 : 1;
  } finally {
    await fleet.stop();
    await Promise.all(stores.map((store) => store.close()));
    await client.query(`drop schema if exists ${schema}, ${schema}_queue cascade`);
    await client.end();
    rmSync(folder, { recursive: true });
  }
}

const server = process.env.TEST_DATABASE_URL;
if (!server)
  console.error('Set TEST_DATABASE_URL to a PostgreSQL server for the workers to share.');
process.exitCode = server ? await main(server) : 2;
