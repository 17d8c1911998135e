// Times the console's item queries on 100,000 simulated items: npm run bench:items [DATABASE_URL]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { openDatabase } from '@shelfsync/database';
import { findItem, listItems } from '@shelfsync/items';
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
  if ((await listItems(database, { limit })).total < ITEMS) await fill();
  const no = String((await listItems(database, { limit })).items[0]?.item.no);
  const queries = {
    'First page': () => listItems(database, { limit }),
    'Last page': () => listItems(database, { limit, offset: ITEMS - limit }),
    'Search for one no': () => listItems(database, { limit, search: no }),
    'Search that finds a tenth': () => listItems(database, { limit, search: 'rain jacket' }),
    'One item': () => findItem(database, no),
  };
  for (const [name, query] of Object.entries(queries)) {
    console.log(`${name}: ${await medianMs(query)} ms`);
  }
} finally {
  await database.close();
  rmSync(folder, { recursive: true });
}
