import { lstat, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCode } from '../error.ts';

const PREFIX = 'shelfsync-bulk-';
const OWNER = new RegExp(`^${PREFIX}(\\d+)-`);

/** Makes a private folder named for this process, and removes those that killed runs left. */
export async function makeScratchFolder(parent = tmpdir()): Promise<string> {
  // Another user's folder cannot be removed, and is not this run's concern.
  await Promise.allSettled((await readdir(parent)).map((name) => removeIfAbandoned(parent, name)));
  return mkdtemp(join(parent, `${PREFIX}${process.pid}-`));
}

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

async function removeIfAbandoned(parent: string, name: string): Promise<void> {
  const pid = Number(OWNER.exec(name)?.[1]);
  if (!pid) return;
  const folder = join(parent, name);
  // A container that restarts gets its old process id again.
  const isAbandoned = pid === process.pid ? await predatesProcess(folder) : !isRunning(pid);
  if (isAbandoned) await removeFolder(folder);
}

async function predatesProcess(folder: string): Promise<boolean> {
  return (await lstat(folder)).mtimeMs < performance.timeOrigin;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}
