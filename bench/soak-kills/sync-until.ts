import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { openDatabase, readTables, rejectTable, runTable } from '@shelfsync/database';
import type { PlannedSync } from './scenario.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const KILL_HOOK = new URL('./kill-hook.js', import.meta.url).href;
const FINISHED = [0, 3];

const STATEMENTS = {
  migration: '^create table "shelfsync_',
  rows: '^(insert into|update) "(item|sales)',
  commit: '^commit',
};

/** After the Nth statement of a kind, during the Nth call to the store, or after N milliseconds. */
export interface KillPoint {
  readonly at: keyof typeof STATEMENTS | 'call' | 'time';
  readonly count: number;
}

/** Runs the built command's `sync`, and says whether it reached the point and was killed. */
export async function syncUntil(
  database: string,
  sync: PlannedSync,
  point?: KillPoint,
): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), 'shelfsync-kills-'));
  const config = { database, connections: { web: sync.connection } };
  writeFileSync(join(folder, 'shelfsync.config.json'), JSON.stringify(config));
  const pattern = point && point.at !== 'call' && point.at !== 'time' && STATEMENTS[point.at];
  const preload = pattern ? ['--import', KILL_HOOK] : [];
  const child = spawn(process.execPath, [...preload, CLI, 'sync', ...sync.flags], {
    cwd: folder,
    env: { TMPDIR: folder, KILL_PATTERN: pattern || '', KILL_COUNT: String(point?.count) },
    stdio: ['ignore', 'ignore', 'pipe'],
  });

  const kill = () => void child.kill('SIGKILL');
  const timer = point?.at === 'time' ? setTimeout(kill, point.count) : undefined;
  let calls = 0;
  const unhook = sync.store.onCall(() => {
    if (point?.at === 'call' && ++calls === point.count) kill();
    return undefined;
  });
  const [[code, signal], stderr] = await Promise.all([once(child, 'close'), text(child.stderr)]);
  clearTimeout(timer);
  unhook();
  rmSync(folder, { recursive: true, force: true });

  if (point && signal === 'SIGKILL') return true;
  if (FINISHED.includes(code)) return false;
  throw new Error(`sync ended with ${signal ?? code}: ${stderr}`);
}

/** All that must not depend on kills: every item row, the rejects, and no run left as running. */
export async function contentsOf(url: string): Promise<Record<string, unknown>> {
  const database = await openDatabase(url, { readOnly: true });
  try {
    const contents: Record<string, unknown> = {
      rejects: (await database.find(rejectTable)).map(({ reason }) => reason).sort(),
      running: await database.count(runTable, { where: { status: 'running' } }),
    };
    for (const [name, table] of await readTables(database)) {
      contents[name] = await database.find(table);
    }
    return contents;
  } finally {
    await database.close();
  }
}
