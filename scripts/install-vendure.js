// Installs the Vendure server that e2e/vendure runs against, and prints its folder for TEST_VENDURE.
// Vendure is GPL, so it stays outside the workspace and its lockfile.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const VERSION = '3.7.3';
const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
const folder = resolve(process.argv[2] ?? join(cache, 'shelfsync', `vendure-${VERSION}`));

// npm writes this file last, so an install that was cut short is made again.
if (!existsSync(join(folder, 'node_modules', '.package-lock.json'))) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', ...flags, `@vendure/core@${VERSION}`, 'sql.js@1'], {
    cwd: folder,
    stdio: ['ignore', process.stderr, process.stderr],
  });
}
console.log(folder);
