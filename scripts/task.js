// Installs the workspace and runs turbo tasks in it, with nothing but Node and npm at hand.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

function pnpm(...args) {
  const { status } = spawnSync('npx', ['--yes', packageManager, ...args], {
    cwd: root,
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
    // Set-up talks on stderr, so that stdout belongs to the command that follows it.
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

pnpm('install', '--frozen-lockfile', '--loglevel=error', '--config.confirmModulesPurge=false');
pnpm('exec', 'turbo', 'run', ...process.argv.slice(2));
