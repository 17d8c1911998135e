import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/{src,test,simulator}/**/*.test.ts', 'e2e/**/*.test.ts'],
    globalSetup: 'packages/test-support/src/announce-skips.ts',
    // Many tests wait on other processes, so two cores keep more than one file busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // These only catch hangs: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
