// Adds what a built release offers to surface/. It never removes a line.
// Usage: tsx e2e/release/write-surface.ts PATH/TO/THE/RELEASE
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { commandsOf, outputsOf } from './command-surface.ts';
import { compile, configKeysOf, exportsOf, mappingKeysOf } from './library-surface.ts';

const root = resolve(process.argv[2] ?? '.');
const surface = {
  exports: await exportsOf(root),
  types: compile(root, []).types,
  'config-keys': configKeysOf(root),
  'mapping-keys': mappingKeysOf(root),
  commands: await commandsOf(root),
  ...(await outputsOf(root)),
};

mkdirSync(new URL('surface', import.meta.url), { recursive: true });
for (const [name, lines] of Object.entries(surface)) {
  const file = new URL(`surface/${name}.txt`, import.meta.url);
  const earlier = existsSync(file) ? readFileSync(file, 'utf8').trim().split(/\r?\n/) : [];
  writeFileSync(file, `${[...new Set([...earlier, ...lines])].sort().join('\n')}\n`);
}
