import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';

const ENGINE_PACKAGES = ['mapping', 'tables', 'database', 'sync', 'items', 'commerce'];

/** Stands for the code that turns a product into rows. A checksum holds only for the code that made it. */
function hashOfEngine(): string {
  const hash = createHash('sha256');
  for (const folder of ENGINE_PACKAGES.map((name) => `packages/${name}/src`)) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
    for (const file of files.filter((name) => /(?<!\.test)\.ts$/.test(name))) {
      hash.update(readFileSync(`${folder}/${file}`));
    }
  }
  return hash.digest('hex');
}

export default defineConfig({
  entry: 'entries/*.ts',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  // drizzle's types need `skipLibCheck`, so the members that name them are marked @internal.
  dts: { eager: true, compilerOptions: { stripInternal: true } },
  env: { SHELFSYNC_BUILD: hashOfEngine() },
  checks: { pluginTimings: false },
  copy: ['apps/console/src/assets', 'apps/cli/templates'],
  deps: { alwaysBundle: [/^@shelfsync\//] },
});
