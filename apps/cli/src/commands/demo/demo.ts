import { withDatabase } from '@shelfsync/config';
import { bold, cyan, type Printer } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { sync } from '../sync/sync.ts';
import { printItemRows, readItemRows } from './item-rows.ts';
import { type Demo, SHOWN_ITEM, startDemo } from './stores.ts';

interface Options {
  readonly serve?: boolean;
  readonly port: number;
}

export async function demo(invocation: Invocation, { serve, port }: Options): Promise<Outcome> {
  if (serve) return (await import('./serve.ts')).serveDemo(invocation, port);
  const { out } = invocation;
  const running = await startDemo();
  const { configFile, databaseFile } = running;
  printStores(out, running);

  const synced = await sync({ ...invocation, configFile }, [], {}).finally(running.close);
  if (synced.exitCode) return synced;

  const rows = await withDatabase({ database: `file:${databaseFile}` }, { readOnly: true }, (it) =>
    readItemRows(it, SHOWN_ITEM),
  );
  out.line();
  out.line('Both stores sell ', cyan(SHOWN_ITEM), ', so it is one item. These are its rows:');
  printItemRows(out, rows);
  printNextSteps(out, running);
  return { json: { ...Object(synced.json), database: databaseFile, config: configFile, rows } };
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

function printNextSteps(out: Printer, { configFile, databaseFile }: Demo): void {
  out.line();
  out.line('All the rows are in the SQLite file ', bold(databaseFile));
  out.line();
  out.line('To open the console:     ', cyan('shelfsync demo --serve'));
  out.line('To see each API call:    ', cyan(`npx shelfsync messages --config "${configFile}"`));
  out.line('To sync your own store:  ', cyan('npx shelfsync init'));
}
