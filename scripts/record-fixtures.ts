// Records fixtures/NAME/ for each packages/connector-NAME/fixtures.ts, or into the folder given.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Fixtures, recordFixtures } from '@shelfsync/testkit';

const packages = new URL('../packages/', import.meta.url);
const target = process.argv[2] ?? fileURLToPath(new URL('../fixtures', import.meta.url));

for (const folder of readdirSync(packages)) {
  const name = /^connector-(.+)/.exec(folder)?.[1];
  const file = new URL(`${folder}/fixtures.ts`, packages);
  if (!name || !existsSync(file)) continue;
  const fixtures: Fixtures = (await import(file.href)).default;
  await recordFixtures(fixtures, join(target, name));
  console.log(`Recorded ${join(target, name)}`);
}
