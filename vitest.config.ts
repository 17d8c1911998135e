import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

// vitest finds this file from any package, and runs the tests below the folder it was started in.
export default defineConfig({
  test: {
    root: fileURLToPath(new URL('.', import.meta.url)),
    dir: process.cwd(),
    exclude: [...defaultExclude, '**/templates/**'],
    globalSetup: 'packages/test-support/src/optional-suites.ts',
    // turbo caches each package's report, and `npm test` merges them.
    ...(process.env.TURBO_HASH && {
      reporters: ['dot', ['blob', { outputFile: resolve('.vitest-reports/blob.json') }]],
    }),
    // Files share what they import, which would otherwise take longer to load than most take to run.
    isolate: false,
    // Many tests wait on other processes, so two cores keep more than one file busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // These only catch hangs: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
