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

async function medianMs(query: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    const start = performance.now();
    await query();
    times.push(performance.now() - start);
  }
  return Math.round(times.sort((a, b) => a - b)[Math.floor(ROUNDS / 2)] ?? 0);
}

const folder = mkdtempSync(join(tmpdir(), 'shelfsync-bench-'));
const database = await openDatabase(process.argv[2] ?? `file:${join(folder, 'items.db')}`);
try {
  if ((await countItems(database)) < ITEMS) await fill();
  const list = new ItemList(database);
  const start = performance.now();
  await list.find({});
  console.log(`Loading the catalogue: ${Math.round(performance.now() - start)} ms`);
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
    console.log(`${name}: ${await medianMs(query)} ms`);
  }
} finally {
  await database.close();
  rmSync(folder, { recursive: true });
}
