import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { filesIn } from '@shelfsync/testkit/test/recordings';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { project } from './command.ts';
import { link, ROOT, tool } from './tools.ts';

test.skipIf(noSlowSuite)(
  'in the workspace, it passes its tests, Biome and tsc as generated',
  async () => {
    const name = 'a-name-of-thirty-characters-x9';
    const { folder, path, read, run } = project({ 'packages/config/src/connectors.ts': '' });
    const configs = ['pnpm-workspace.yaml', 'biome.json', 'tsconfig.json', 'vitest.config.ts'];
    for (const file of [...configs, '.gitignore']) cpSync(join(ROOT, file), path(file));
    for (const shared of ['node_modules', 'packages/sync', 'packages/test-support']) {
      link(shared, path(shared));
    }

    const { json } = await run('new', 'connector', name, '--json');
    const generated = `packages/connector-${name}`;
    expect(json.folder).toBe(path(generated));
    expect(json.next[1]).toContain(`import('@shelfsync/connector-${name}')`);
    expect(Object.values(filesIn(json.folder)).join()).not.toMatch(/acme/i);

    // As pnpm would, this links just what the package declares.
    const { dependencies, devDependencies, scripts } = JSON.parse(
      read(`${generated}/package.json`),
    );
    for (const [name, range] of Object.entries({ ...dependencies, ...devDependencies })) {
      expect(range).toBe(manifest.devDependencies[name] ?? 'workspace:*');
      link(`packages/connector-rest/node_modules/${name}`, join(json.folder, 'node_modules', name));
    }

    expect(scripts).toEqual({ typecheck: 'tsc', test: 'vitest run' });
    expect(await tool(json.folder, 'vitest/vitest.mjs', 'run')).toMatch(/Tests +3 passed/);
    await tool(folder, '@biomejs/biome/bin/biome', 'check', '--error-on-warnings', generated);
    await tool(json.folder, 'typescript/bin/tsc');
  },
  300_000,
);

// docs/guides.test.ts goes on from here: it builds the plugin, records a store and runs the tests.
test('in a project, it says how to load the plugin', async () => {
  const { path, run } = project();
  link('.', path('node_modules/shelfsync'));

  const { stdout } = await run('new', 'connector', 'my-shop');
  expect(stdout).toContain('./connector-my-shop/dist/index.js');
  expect(stdout).not.toContain('Install shelfsync');
});

test('in an empty folder, it says how to install what is needed', async () => {
  const { code, stdout } = await project().run('new', 'connector', 'acme');

  expect(code).toBe(0);
  expect(stdout).toMatch(/^Wrote connector-acme. Next:\n {2}1. Install shelfsync.*npm test/s);
});

test.each(['connector-acme/src/index.ts', 'connector-acme'])('it leaves %s alone', async (file) => {
  const { folder, run } = project({ [file]: 'mine' });

  expect(await run('new', 'connector', 'acme')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already exists'),
  });
  expect(Object.values(filesIn(folder))).toEqual(['mine']);
});

test.each(['', '../up', 'Acme', '3d', 'a--b', 'a b', 'x'.repeat(31), 'shopify'])(
  'it refuses the name %j',
  async (name) => {
    const { folder, run } = project();

    expect(await run('new', 'connector', name)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/cannot name a connector|built-in connector/),
    });
    expect(readdirSync(folder)).toEqual([]);
  },
);
