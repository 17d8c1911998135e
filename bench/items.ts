// Times the console's item queries on 100,000 simulated items: npm run bench:items [DATABASE_URL]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { listChangesAbout, openDatabase } from '@shelfsync/database';
import { countItems, findItem, ITEM_NO, ItemList } from '@shelfsync/items';
import { syncConnection } from '@shelfsync/sync';
import { simulatedProducts } from '@shelfsync/testkit/simulators';

const ITEMS = 100_000;
const ROUNDS = 9;
const limit = 50;

async function fill(): Promise<void> {
  const store = await startBigCommerce({ products: simulatedProducts(ITEMS), rateLimit: false });
  const { connector: _, baseUrl, ...settings } = store.connection;
  const run = await syncConnection(
    database,
    createConnection({
      name: 'bench',
      connector: bigcommerce,
      settings: bigcommerce.settings.parse(settings),
      baseUrl,
    }),
  );
  await store.close();
  if (run.error) throw new Error(run.error);
}

/** The time that passes, and the processor time of this process, which a busy machine affects less. */
async function timed(query: () => Promise<unknown>, rounds = ROUNDS): Promise<string> {
  const elapsed: number[] = [];
  const processor: number[] = [];
  for (let round = 0; round < rounds; round += 1) {
    const [start, before] = [performance.now(), process.cpuUsage()];
    await query();
    const { user, system } = process.cpuUsage(before);
    elapsed.push(performance.now() - start);
    processor.push((user + system) / 1000);
  }
  const median = (all: number[]) => Math.round(all.sort((a, b) => a - b)[rounds >> 1] ?? 0);
  return `${median(elapsed)} ms, with ${median(processor)} ms of processor time`;
}

const folder = mkdtempSync(join(tmpdir(), 'shelfsync-bench-'));
const database = await openDatabase(process.argv[2] ?? `file:${join(folder, 'items.db')}`);
try {
  if ((await countItems(database)) < ITEMS) await fill();
  const list = new ItemList(database);
  console.log(`Loading the catalogue: ${await timed(() => list.find({}), 1)}`);
  const no = String((await list.page({ limit })).items[0]?.item.no);
  const queries = {
    'First page': () => list.page({ limit }),
    'Last page': () => list.page({ limit, offset: ITEMS - limit }),
    'Search for one no': () => list.page({ limit, search: no }),
    'Search that finds a tenth': () => list.page({ limit, search: 'rain jacket' }),
    'Search that finds most': () => list.page({ limit, search: 'e' }),
    'Filtered and sorted': () => list.page({ limit, blocked: false, order: 'price' }),
    'One item': () => findItem(database, no),
    'Its history': () => listChangesAbout(database, { field: ITEM_NO, value: no }, 11),
  };
  for (const [name, query] of Object.entries(queries)) {
    console.log(`${name}: ${await timed(query)}`);
  }
} finally {
  await database.close();
  rmSync(folder, { recursive: true });
}
