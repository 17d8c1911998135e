// Runs pnpm and the workspace's tools, with nothing but Node and npm at hand.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './shell.js';

const { packageManager } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

// npm hands its own flags down to scripts, where npx and pnpm would obey them too.
const NPM_FLAGS = /^npm_config_(dry_run|global|json|location|omit|production|user_agent)$/i;
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !NPM_FLAGS.test(name)),
);

/** Gives the exit code. Set-up talks on stderr, so that stdout belongs to what follows it. */
export function pnpm(args, { env, stdout = process.stderr } = {}) {
  const { status, error } = spawnSync('npx', ['--yes', packageManager, ...args], {
    cwd: ROOT,
    env: { ...inherited, TURBO_TELEMETRY_DISABLED: '1', ...env },
    stdio: ['ignore', stdout, process.stderr],
    shell: process.platform === 'win32',
  });
  if (error) console.error(`Cannot run npx, which comes with npm: ${error.message}`);
  return status ?? 1;
}

export function turbo(args, env) {
  return pnpm(['exec', 'turbo', 'run', ...args], { env });
}

/** Ends the script if it fails. */
export function installWorkspace() {
  console.error('Installing and building. The first time takes up to a minute.');
  const status = pnpm([
    'install',
    '--frozen-lockfile',
    '--prod=false',
    '--loglevel=error',
    '--config.confirmModulesPurge=false',
  ]);
  if (status !== 0) process.exit(status);
}
