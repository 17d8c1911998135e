import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { filesIn } from '@shelfsync/testkit/test/recordings';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

test.skipIf(noSlowSuite)('making the fixtures again changes nothing', async () => {
  const folder = scratchFolder();
  const args = ['--import', 'tsx', 'scripts/record-fixtures.ts', folder];
  await promisify(execFile)(process.execPath, args, { cwd: ROOT });

  const isMadeByScript = ([path]) => !/^(README\.md|vendure)/.test(path);
  const committed = Object.fromEntries(
    Object.entries(filesIn(`${ROOT}fixtures`)).filter(isMadeByScript),
  );
  expect(filesIn(folder), 'If the change is meant, run "npm run fixtures"').toEqual(committed);
  const indexes = Object.entries(committed).filter(([path]) => path.endsWith('recording.json'));
  expect(indexes.length).toBeGreaterThanOrEqual(13);
  for (const [, index] of indexes) expect(JSON.parse(index).note).toMatch(/^Simulated/);
});
