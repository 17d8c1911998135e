import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withDatabase } from '@shelfsync/config';
import { bold, cyan, type Printer } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { sync } from '../sync/sync.ts';
import { startErp } from './erp.ts';
import { printItemRows, readItemRows } from './item-rows.ts';
import { type Demo, SHOWN_ITEM, startDemo } from './stores.ts';

interface Options {
  readonly keep?: boolean;
  readonly serve?: boolean;
  readonly port: number;
}

export async function demo(invocation: Invocation, options: Options): Promise<Outcome> {
  const { serve, port } = options;
  // The JSON of a plain demo names its files, for a script to open.
  const isKept = options.keep || (invocation.json && !serve);
  // Reading the signal installs its handler, so that Ctrl-C reaches the clean-up below.
  invocation.signal.throwIfAborted();
  const folder = await mkdtemp(join(tmpdir(), 'shelfsync-demo-'));
  try {
    if (serve) return await (await import('./serve.ts')).serveDemo(invocation, folder, port);
    return await runOnce(invocation, folder, isKept);
  } finally {
    if (!isKept) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function runOnce(invocation: Invocation, folder: string, isKept: boolean): Promise<Outcome> {
  const { out } = invocation;
  const erp = await startErp();
  const running = await startDemo(folder, erp.config);
  const { configFile, databaseFile } = running;
  printStores(out, running);

  const synced = await sync({ ...invocation, configFile }, [], {}).finally(running.close);
  if (synced.exitCode) return erp.close().then(() => synced);
  const delivered = await erp.deliver({ ...invocation, configFile }).finally(erp.close);
  // A refunded order is flagged, which is part of what there is to show.
  if (delivered.json.runs.some(({ error }) => error)) return delivered;

  const rows = await withDatabase({ database: `file:${databaseFile}` }, { readOnly: true }, (it) =>
    readItemRows(it, SHOWN_ITEM),
  );
  out.line();
  out.line('Both stores sell ', cyan(SHOWN_ITEM), ', so it is one item. These are its rows:');
  printItemRows(out, rows);
  erp.print(out, SHOWN_ITEM);
  printNextSteps(out, running, isKept);
  const deliveries = delivered.json.runs;
  return {
    json: { ...Object(synced.json), deliveries, database: databaseFile, config: configFile, rows },
  };
}

function printStores(out: Printer, { stores }: Demo): void {
  out.line('Syncing two simulated stores over HTTP:');
  out.line();
  const rows = Object.entries(stores).map(([name, { connection, catalogue, url }]) => [
    name,
    connection.connector,
    catalogue.products.length,
    url,
  ]);
  out.table(['connection', 'connector', 'products', 'address'], rows, '  ');
  out.line();
}

function printNextSteps(out: Printer, { configFile, databaseFile }: Demo, isKept: boolean): void {
  out.line();
  if (isKept) {
    out.line('All the rows are in the SQLite file ', bold(databaseFile));
    out.line();
    out.line('To see each API call:    ', cyan(`npx shelfsync messages --config "${configFile}"`));
  } else {
    out.line('To keep the database:    ', cyan('npx shelfsync demo --keep'));
  }
  out.line('To open the console:     ', cyan('npx shelfsync demo --serve'));
  out.line('To sync your own store:  ', cyan('npx shelfsync init'));
}
