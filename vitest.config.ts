import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    // As in tsconfig.json, so that a new connector is found before the next install links it.
    alias: [
      {
        find: /^@shelfsync\/(connector-[\w-]+)$/,
        replacement: `${import.meta.dirname}/packages/$1/src/index.ts`,
      },
    ],
  },
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: 'test/announce-skips.ts',
    // Many tests wait on other processes, so two cores keep more than one file busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // These only catch hangs: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
