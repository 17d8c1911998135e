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
    // Files share what they import, which would otherwise take longer to load than most take to run.
    isolate: false,
    // Many tests wait on other processes, so two cores keep more than one file busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // The packages share much of their source, which is then compiled only once.
    experimental: { fsModuleCache: true },
    // These only catch hangs: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...(process.env.TURBO_HASH && {
      // turbo caches each package's report, and `npm test` merges them.
      reporters: ['dot', ['blob', { outputFile: resolve('.vitest-reports/blob.json') }]],
      // turbo runs several packages at once, and each worker takes seconds to load its imports.
      maxWorkers: '50%',
    }),
  },
});
