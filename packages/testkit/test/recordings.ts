import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { skippingClock } from '@shelfsync/http';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import {
  connectionFor,
  recordConnection,
  rowsOf,
  withTemporaryDatabase,
} from '@shelfsync/testkit/recording';

/** Every file under a folder, by path, with one character for each byte. */
export function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    names
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
}

/**
 * Records one run for each step, all into one database, and gives their folders and the last rows.
 * A step may change the store before its run, and may name the run's mode and folder.
 */
export function record({ connector, settings, baseUrl, clock = skippingClock() }, ...steps) {
  const connection = { ...connectionFor({ connector, settings }, 'web'), baseUrl };
  return withTemporaryDatabase(async (database) => {
    const folders: string[] = [];
    const runs = [];
    for (const { before, mode, folder = scratchFolder() } of steps.length > 0 ? steps : [{}]) {
      before?.();
      runs.push(await recordConnection(database, connection, folder, { mode, clock }));
      folders.push(folder);
    }
    return { folders, runs, rows: await rowsOf(database, connection) };
  });
}
