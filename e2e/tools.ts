import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs one of the repository's tools in another folder. */
export async function tool(cwd: string, script: string, ...args: string[]) {
  const file = join(ROOT, 'node_modules', script);
  const env = { PATH: process.env.PATH, NO_COLOR: '1' };
  const { stdout } = await promisify(execFile)(process.execPath, [file, ...args], {
    cwd,
    env,
  }).catch((error) => expect.fail(`${error.message}\n${error.stdout}`));
  return stdout;
}

export function link(target: string, path: string) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(join(ROOT, target), path, 'junction');
}
