// Installs the workspace and runs turbo tasks in it, with nothing but Node and npm at hand.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

// npm hands its own flags down to scripts, where npx and pnpm would obey them too.
const NPM_FLAGS = /^npm_config_(dry_run|global|json|location|omit|production|user_agent)$/i;
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !NPM_FLAGS.test(name)),
);

function pnpm(...args) {
  const { status, error } = spawnSync('npx', ['--yes', packageManager, ...args], {
    cwd: root,
    env: { ...env, TURBO_TELEMETRY_DISABLED: '1' },
    // Set-up talks on stderr, so that stdout belongs to the command that follows it.
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  });
  if (error) console.error(`Cannot run npx, which comes with npm: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

console.error('Installing and building. The first time takes up to a minute.');
pnpm(
  'install',
  '--frozen-lockfile',
  '--prod=false',
  '--loglevel=error',
  '--config.confirmModulesPurge=false',
);
pnpm('exec', 'turbo', 'run', ...process.argv.slice(2));
