// Delivers many items with the built command, and prints its time, calls and peak memory.
// Usage: npx tsx bench/deliver.ts [ITEMS]
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureTables, openDatabase } from '@shelfsync/database';
import { startBusinessCentral } from '@shelfsync/destination-business-central/simulator';
import { itemTables } from '@shelfsync/tables';
import { show } from './rig/figure.ts';
import { measureNodeMemory } from './rig/process.ts';
import { CLI } from './rig/shelfsync.ts';

const ROWS_AT_ONCE = 5000;

async function fill(url: string, count: number): Promise<void> {
  const database = await openDatabase(url);
  await database.transaction(async (rows) => {
    const item = (await ensureTables(rows, itemTables('business-central'))).get('item');
    for (let from = 0; item && from < count; from += ROWS_AT_ONCE) {
      const length = Math.min(ROWS_AT_ONCE, count - from);
      const items = Array.from({ length }, (_, at) => ({
        no: `ITEM-${from + at}`,
        description: `Simulated item number ${from + at}`,
        unit_price: 19.99,
        unit_cost: 7.5,
      }));
      await rows.insert(item, items);
    }
  });
  await database.close();
}

const folder = await mkdtemp(join(tmpdir(), 'shelfsync-bench-'));
const erp = await startBusinessCentral();
try {
  const config = { profile: 'business-central', destinations: { erp: erp.destination } };
  const file = join(folder, 'shelfsync.config.json');
  await writeFile(file, JSON.stringify(config));
  await fill(`file:${join(folder, 'shelfsync.db')}`, Number(process.argv[2] ?? 100_000));
  for (const name of ['first', 'idle']) {
    const { stdout, peakMb } = await measureNodeMemory(CLI, 'deliver', '--json', '--config', file);
    const [{ counts, calls, durationMs }] = JSON.parse(stdout).runs;
    console.log(
      `${name}: ${counts.created} created, ${calls} calls, ${durationMs} ms, ${show(peakMb)} MB`,
    );
  }
} finally {
  await erp.close();
  await rm(folder, { recursive: true });
}
