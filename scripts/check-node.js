// Runs the built demo on another major version of Node: node scripts/check-node.js 24
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { emptyProject, install, ROOT, run } from './shell.js';

const major = process.argv[2];
const folder = emptyProject();
// What the npm package `node` would fetch in its install script.
const binaries = `node-${process.platform}-${process.arch}`;
install(folder, `${binaries}@${major}`);

const node = join(folder, 'node_modules', binaries, 'bin', 'node');
assert.match(run(folder, node, '--version'), new RegExp(`^v${major}\\.`));
assert.match(run(folder, node, join(ROOT, 'dist', 'cli.js'), 'demo'), /item_variant_extension/);
