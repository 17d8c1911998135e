// npm runs this to pack the package or install it from a git URL, and both need dist/.
// pnpm runs it after every workspace install, where turbo does the building.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  // `npm pack` installs nothing first, so in a fresh clone the build has to.
  const command = existsSync('node_modules/tsdown')
    ? 'npm run bundle'
    : 'node scripts/task.js bundle';
  execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });
}
