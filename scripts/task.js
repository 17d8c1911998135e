// Installs the workspace and runs turbo tasks in it: node scripts/task.js lint typecheck
import { installWorkspace, turbo } from './pnpm.js';

installWorkspace();
process.exit(turbo(['--concurrency=100%', ...process.argv.slice(2)]));
