import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: 'entries/*.ts',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: true,
  checks: { pluginTimings: false },
  copy: ['apps/worker/src/console/assets', 'apps/worker/templates'],
  deps: { alwaysBundle: [/^@shelfsync\//] },
});
