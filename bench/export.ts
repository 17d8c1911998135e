// Exports a million simulated rows in each format, on Linux: npm run bench:export [DATABASE_URL]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureTables, openDatabase, recordChanges } from '@shelfsync/database';
import { BUILT_IN_TABLES } from '@shelfsync/tables';

const ROWS = 1_000_000;
const ROWS_PER_COMMIT = 1_000;
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
/** In kB. `resourceUsage().maxRSS` would be no lower than this process's, which a child inherits. */
const PRINT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync } from 'node:fs';
  process.on('exit', () => console.log(/VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status'))[1]));`)}`;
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

const cwd = mkdtempSync(join(tmpdir(), 'shelfsync-bench-'));
try {
  const database = process.argv[2] ?? `file:${join(cwd, 'rows.db')}`;
  writeFileSync(join(cwd, 'shelfsync.config.json'), JSON.stringify({ database, connections: {} }));
  await fill(database);
  for (const flags of ['rows.csv', 'rows.jsonl', 'rows.xlsx', 'changed.csv --since 1d']) {
    const [file = '', ...more] = flags.split(' ');
    const args = ['--import', PRINT_PEAK, CLI, 'export', table.name, '--output', file, ...more];
    const start = performance.now();
    const peakKb = Number(execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }));
    const seconds = Math.round((performance.now() - start) / 1000);
    const fileMb = Math.round(statSync(join(cwd, file)).size / 1e6);
    console.log(
      `${flags}: ${seconds} s, ${Math.round(peakKb / 1024)} MB of memory, ${fileMb} MB file`,
    );
  }
} finally {
  rmSync(cwd, { recursive: true });
}
