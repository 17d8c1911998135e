import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError, describeFailure, UsageError } from '@shelfsync/config/errors';

/** Writes all the files or none, and replaces no file. Their paths start at `folder`. */
export function writeNewFiles(folder: string, files: ReadonlyMap<string, string>): void {
  const taken = [...files.keys()].map((name) => join(folder, name)).find(existsSync);
  if (taken) throw new UsageError(`${taken} already exists. Choose another name, or move it away.`);

  const created: string[] = [];
  try {
    for (const [name, content] of files) {
      const path = join(folder, name);
      created.push(mkdirSync(dirname(path), { recursive: true }) ?? path);
      writeFileSync(path, content);
    }
  } catch (error) {
    for (const path of created) rmSync(path, { recursive: true, force: true });
    throw new CommandError(`Cannot write ${folder}: ${describeFailure(error).message}`);
  }
}
