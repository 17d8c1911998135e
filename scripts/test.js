// `npm test`: turbo runs each package's tests, or takes them from its cache, and vitest reports
// them as one run. With arguments, it builds and hands them to vitest.
import { copyFileSync, existsSync, readdirSync, rmSync, statfsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installWorkspace, pnpm, turbo } from './pnpm.js';
import { ROOT, temporaryFolder } from './shell.js';

const vitest = (...args) => pnpm(['exec', 'vitest', ...args], { stdout: process.stdout });

/** Each folder that could be a package, with the place of its report. */
function reportFiles() {
  const within = (folder) => readdirSync(folder).map((name) => join(folder, name));
  return [ROOT, join(ROOT, 'apps'), join(ROOT, 'packages')]
    .flatMap(within)
    .map((folder) => ({ name: basename(folder), file: join(folder, '.vitest-reports/blob.json') }));
}

/** Tests make thousands of SQLite files, and waiting for a disk to flush them takes a fifth of the time. */
function useMemoryForTemporaryFiles() {
  const folder = '/dev/shm';
  if (process.env.TMPDIR || !existsSync(folder)) return;
  const { bavail, bsize } = statfsSync(folder);
  if (bavail * bsize > 2 * 2 ** 30) process.env.TMPDIR = folder;
}

async function testPackages() {
  const { tsImport } = await import('tsx/esm/api');
  const suites = await tsImport('@shelfsync/test-support/optional-suites', import.meta.url);
  const written = () => reportFiles().filter(({ file }) => existsSync(file));
  suites.setup();

  for (const { file } of written()) rmSync(file);
  // e2e takes about half of the time, so the other packages run beside it, two at a time.
  const status = turbo(['test', '--continue=dependencies-successful', '--concurrency=3'], {
    TEST_MACHINE: suites.hashOfMachine(),
    // A report holds whole paths, so another checkout cannot use it.
    TEST_CHECKOUT: ROOT,
  });

  const reports = temporaryFolder();
  for (const { name, file } of written()) copyFileSync(file, join(reports, `${name}.json`));
  const merged = vitest('run', '--reporter=dot', `--merge-reports=${reports}`);
  if (status !== 0 && merged === 0) console.error('A task failed before it reported. See above.');
  return status || merged;
}

const args = process.argv.slice(2);
installWorkspace();
useMemoryForTemporaryFiles();
process.exit(args.length > 0 ? turbo(['bundle']) || vitest('run', ...args) : await testPackages());
