import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AnyConnector } from '@shelfsync/connector-kit';
import { type Clock, skippingClock } from '@shelfsync/http';
import { writeRecording } from './recording/folder.ts';
import { readRecording } from './recording/read.ts';
import { recordConnection } from './recording/record.ts';
import type { Recording } from './recording/recording.ts';
import { connectionFor, withTemporaryDatabase } from './recording/replay.ts';
import type { ProductInput, Simulator } from './simulators/store.ts';

/** What a connector's `fixtures.ts` exports by default. */
export interface Fixtures {
  readonly connector: AnyConnector;
  /** Starts a simulated store that gives at most `pageCap` products in a page. */
  start(options: { products: ProductInput[]; clock: Clock; pageCap: number }): Promise<Simulator>;
  /** Settings besides those of the store's `connection`. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** More full runs to record, by name, each with the settings that make it differ. */
  readonly extra?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
}

interface Scenario {
  readonly settings?: Readonly<Record<string, unknown>>;
  /** The run that is recorded is then incremental, and follows a full one. */
  change?(store: Simulator): void;
  trouble?(store: Simulator, callsOfScan: number): void;
}

const NOTE = 'Simulated: no real store gave these responses. Made by "npm run fixtures".';
const START = Date.parse('2026-03-01T00:00:00Z');
const DAY_MS = 24 * 60 * 60 * 1000;

const size = (value: string) => [{ name: 'Size', value }];

const PRODUCTS: ProductInput[] = [
  {
    id: '1',
    title: 'Enamel mug',
    sku: 'MUG',
    price: '12.50',
    weight: 0.3,
    variants: [{ id: '11', sku: 'MUG', quantity: 40 }],
  },
  {
    id: '2',
    title: 'Linen apron',
    handle: 'apron',
    sku: 'APRON',
    price: '34.00',
    variants: [
      { id: '21', sku: 'APRON-S', options: size('S'), quantity: 5 },
      { id: '22', sku: 'APRON-L', options: size('L'), quantity: 0, price: '36.00' },
    ],
  },
  {
    id: '3',
    title: 'Crème brûlée dish',
    sku: 'DISH',
    price: '8.95',
    status: 'draft',
    variants: [{ id: '31', sku: 'DISH', quantity: 12 }],
  },
];

const SCENARIOS: Readonly<Record<string, Scenario>> = {
  full: {},
  incremental: {
    change({ catalogue }) {
      catalogue.update('1', { title: 'Enamel mug, blue' });
      catalogue.remove('3');
      const variants = [{ id: '41', sku: 'TRAY', quantity: 7 }];
      catalogue.add({ id: '4', title: 'Oak tray', sku: 'TRAY', price: '21.00', variants });
    },
  },
  throttled: {
    trouble: (store, calls) =>
      store.fail('throttle', { times: 2, when: () => store.calls.length >= calls }),
  },
  failing: {
    trouble: (store, calls) =>
      store.fail(
        { status: 500 },
        { times: Number.POSITIVE_INFINITY, when: () => store.calls.length >= calls },
      ),
  },
};

/** Records each scenario into a folder of its own, in place of all that `folder` held. */
export async function recordFixtures(fixtures: Fixtures, folder: string): Promise<void> {
  const extra = Object.entries(fixtures.extra ?? {}).map(
    ([name, settings]) => [name, { settings }] as const,
  );
  const recordings = new Map<string, Recording>();
  for (const [name, scenario] of [...Object.entries(SCENARIOS), ...extra]) {
    const callsOfScan = recordings.get('full')?.exchanges.length ?? 0;
    recordings.set(name, await recordScenario(fixtures, scenario, callsOfScan));
  }
  await rm(folder, { recursive: true, force: true });
  for (const [name, recording] of recordings) {
    await writeRecording(join(folder, name), { ...recording, note: NOTE });
  }
}

async function recordScenario(
  { connector, start, settings: usual }: Fixtures,
  { settings: own, change, trouble }: Scenario,
  callsOfScan: number,
): Promise<Recording> {
  const clock = skippingClock({ now: () => START });
  const store = await start({ products: PRODUCTS, clock, pageCap: 2 });
  const scratch = await mkdtemp(join(tmpdir(), 'shelfsync-fixtures-'));
  try {
    const { connector: _, baseUrl, ...keys } = store.connection;
    const settings = { ...keys, ...usual, ...own };
    const connection = { ...connectionFor({ connector, settings }), baseUrl };
    await withTemporaryDatabase(async (database) => {
      const record = async (mode: 'full' | 'incremental'): Promise<void> => {
        await clock.sleep(DAY_MS);
        const { error } = await recordConnection(database, connection, scratch, { mode, clock });
        if (error && !trouble) throw new Error(`${connector.name} cannot be recorded: ${error}`);
      };
      trouble?.(store, callsOfScan);
      await record('full');
      if (!change) return;
      change(store);
      await record('incremental');
    });
    return await readRecording(scratch);
  } finally {
    await store.close();
    await rm(scratch, { recursive: true, force: true });
  }
}
