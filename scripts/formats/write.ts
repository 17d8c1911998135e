// Writes the dumps of the current format that are missing. One that exists is never written again.
import { existsSync, writeFileSync } from 'node:fs';
import { FORMAT_VERSION, openDatabase } from '@shelfsync/database';
import { syncConnection } from '@shelfsync/sync';
import {
  DIALECTS,
  type ScratchDatabase,
  withScratchDatabase,
} from '@shelfsync/test-support/scratch-database';
import { dumpOf, FOLDER } from './dump.ts';
import { clock, GONE, startSample } from './sample.ts';

const HEADING = `-- Format ${FORMAT_VERSION}, synced from a simulated store by "npm run formats". Never edit it.`;

async function fill({ url }: ScratchDatabase): Promise<void> {
  const { store, connection } = await startSample();
  const database = await openDatabase(url);
  const sync = async (bodies: 'failed' | 'all') => {
    const { error } = await syncConnection(database, connection, { clock, history: { bodies } });
    if (error) throw new Error(error);
  };
  try {
    store.catalogue.add(GONE);
    await sync('failed');
    store.catalogue.remove(GONE.id);
    await sync('all');
  } finally {
    await Promise.all([database.close(), store.close()]);
  }
}

for (const dialect of DIALECTS) {
  const file = new URL(`${FORMAT_VERSION}.${dialect}.sql`, FOLDER);
  if (existsSync(file)) continue;
  const statements = await withScratchDatabase(dialect, async (scratch) => {
    await fill(scratch);
    return dumpOf(dialect, scratch.sql);
  });
  writeFileSync(file, `${HEADING}\n${statements.join(';\n')};\n`);
  console.log(`Wrote ${file.pathname}`);
}
if (!DIALECTS.includes('postgres')) console.log("Set TEST_DATABASE_URL to write PostgreSQL's too.");
