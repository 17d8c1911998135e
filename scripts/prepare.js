// npm runs this to pack the package or install it from a git URL, and both need dist/.
// pnpm runs it after every workspace install, where turbo does the building.
import { installWorkspace, turbo } from './pnpm.js';

if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  // npm does not link the workspace's packages, so its own install is not enough.
  installWorkspace();
  process.exit(turbo(['bundle']));
}
