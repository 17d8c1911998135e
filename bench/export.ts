// Exports a million simulated rows in each format: npm run bench:export [DATABASE_URL]
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureTables, openDatabase, recordChanges } from '@shelfsync/database';
import { BUILT_IN_TABLES } from '@shelfsync/tables';
import { show } from './rig/figure.ts';
import { measureNodeMemory } from './rig/process.ts';
import { CLI } from './rig/shelfsync.ts';

const ROWS = 1_000_000;
const ROWS_PER_COMMIT = 1_000;
const table = BUILT_IN_TABLES.item_variant_extension;

function variant(at: number) {
  const item = `JACKET-${Math.floor(at / 3)}`;
  const size = ['S', 'M', 'L'][at % 3] ?? '';
  return {
    connection: 'bench',
    external_id: String(40_000_000_000 + at),
    item_no: item,
    variant_code: size,
    sku: `${item}-${size}`,
    barcode: String(4_000_000_000_000 + at * 7),
    price: (at % 20_000) / 100,
    inventory_quantity: (at % 90) - 3,
    weight: 0.4,
    options: { Size: size, Colour: 'Crème' },
    sync_status: 'synced',
  };
}

async function fill(url: string): Promise<void> {
  const database = await openDatabase(url);
  await database.transaction((transaction) => ensureTables(transaction, [table]));
  for (let from = 0; from < ROWS; from += ROWS_PER_COMMIT) {
    const rows = Array.from({ length: ROWS_PER_COMMIT }, (_, at) => variant(from + at));
    const changes = rows.map(
      (after) => ({ kind: 'created', table, before: undefined, after, fields: [] }) as const,
    );
    await database.transaction(async (transaction) => {
      await transaction.insert(table, rows);
      const origin = { at: new Date().toISOString(), runId: null, connection: null };
      await recordChanges(transaction, { changes }, origin);
    });
  }
  await database.close();
}

const folder = mkdtempSync(join(tmpdir(), 'shelfsync-bench-'));
try {
  const database = process.argv[2] ?? `file:${join(folder, 'rows.db')}`;
  const config = join(folder, 'shelfsync.config.json');
  writeFileSync(config, JSON.stringify({ database, connections: {} }));
  await fill(database);
  for (const flags of ['rows.csv', 'rows.jsonl', 'rows.xlsx', 'changed.csv --since 1d']) {
    const [file = '', ...more] = flags.split(' ');
    const output = join(folder, file);
    const args = ['export', table.name, '--config', config, '--output', output, ...more];
    const { seconds, peakMb } = await measureNodeMemory(CLI, ...args);
    const fileMb = statSync(output).size / 1e6;
    console.log(
      `${flags}: ${show(seconds)} s, ${show(peakMb)} MB of memory, ${show(fileMb)} MB file`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
