// npm runs this to pack the package or install it from a git URL, and both need dist/.
// pnpm runs it after every workspace install, where turbo does the building.
import { execSync } from 'node:child_process';

if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  execSync('npm run bundle', { stdio: ['ignore', process.stderr, process.stderr] });
}
