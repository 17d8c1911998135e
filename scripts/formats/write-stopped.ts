// Kills a release's command in mid-scan, and dumps its database. An existing dump is left alone.
// Usage: tsx scripts/formats/write-stopped.ts PATH/TO/dist/cli.js
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DIALECTS, withScratchDatabase } from '@shelfsync/test-support/scratch-database';
import { dumpOf, FOLDER } from './dump.ts';
import { SCENARIOS, type Scenario } from './stopped.ts';

const CLI = resolve(process.argv[2] ?? 'dist/cli.js');
/** A page is asked for before the previous one is committed. */
const COMMIT_WAIT_MS = 2000;

async function syncUntilKilled(scenario: Scenario, database: string): Promise<void> {
  const cwd = mkdtempSync(join(tmpdir(), 'shelfsync-formats-'));
  const sync = () => spawn(process.execPath, [CLI, 'sync'], { cwd, stdio: 'inherit' });
  try {
    for (const [name, content] of Object.entries(scenario.files(database))) {
      writeFileSync(join(cwd, name), JSON.stringify(content));
    }
    if (scenario.change) {
      const [code] = await once(sync(), 'close');
      if (code !== 0) throw new Error(`The first sync ended with ${code}.`);
      scenario.change();
    }
    const child = sync();
    scenario.store.onCall(async ({ url }) => {
      if (!scenario.stopsAt.test(url)) return undefined;
      await setTimeout(COMMIT_WAIT_MS);
      child.kill('SIGKILL');
      return 'hang';
    });
    const [code, signal] = await once(child, 'close');
    if (signal !== 'SIGKILL') throw new Error(`The sync ended with ${code} before it was killed.`);
  } finally {
    await scenario.store.close();
    rmSync(cwd, { recursive: true });
  }
}

for (const dialect of DIALECTS) {
  for (const [name, start] of Object.entries(SCENARIOS)) {
    await withScratchDatabase(dialect, async ({ url, sql }) => {
      await syncUntilKilled(await start(), url);
      const [latest] = await sql('select max(version) as format from shelfsync_format');
      const file = new URL(`${latest?.format}.${name}.${dialect}.sql`, FOLDER);
      if (existsSync(file)) return;
      const heading = `-- Format ${latest?.format}, killed in a scan of a simulated store. Never edit it.`;
      writeFileSync(file, `${heading}\n${(await dumpOf(dialect, sql)).join(';\n')};\n`);
      console.log(`Wrote ${file.pathname}`);
    });
  }
}
