// Installs the package as users do, from a tarball and from a git URL, and uses it there.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { emptyProject, install, ROOT, run } from './shell.js';

const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const NOT_SOURCE = new Set(['.git', '.turbo', 'dist', 'node_modules']);

const CONSUMER = `
import * as shelfsync from 'shelfsync';
import * as headers from 'shelfsync/headers';
import * as mapping from 'shelfsync/mapping';
import * as testkit from 'shelfsync/testkit';

for (const entry of [shelfsync, headers, mapping, testkit]) {
  if (Object.keys(entry).length === 0) throw new Error('An entry point exports nothing.');
}

export async function created(): Promise<number | undefined> {
  const [run] = await shelfsync.sync(await shelfsync.loadConfig());
  // @ts-expect-error: this would compile if the types had been lost.
  run?.counts.invented;
  return run?.counts.created;
}

console.log(headers.parseContentType('Text/HTML; charset=utf-8').type);
`;

function packTarball() {
  const folder = emptyProject();
  const [{ filename }] = JSON.parse(
    run(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder),
  );
  return join(folder, filename);
}

/** A repository made from the files as they are now, so that uncommitted work is checked too. */
function commitCopy() {
  const folder = emptyProject();
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !NOT_SOURCE.has(basename(path)) });
  const git = (...args) => run(folder, 'git', ...args);
  git('init', '--quiet');
  git('add', '--all');
  git('-c', 'user.name=check', '-c', 'user.email=check@example.com', 'commit', '-qm', 'Check');
  return `git+${pathToFileURL(folder)}`;
}

/** The console's styles and its playground are files beside the bundle, which could be left out. */
async function checkConsole(folder) {
  const cli = join(folder, 'node_modules/shelfsync/dist/cli.js');
  const demo = spawn(process.execPath, [cli, 'demo', '--serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    let url;
    for await (const line of createInterface(demo.stdout)) {
      url = /http:\S+/.exec(line)?.[0];
      if (url) break;
    }
    assert.equal((await fetch(`${url}/assets/theme.css`)).status, 200);
    const body = new URLSearchParams({ mapping: 'mappings: []', response: '{}' });
    const answer = await fetch(`${url}/playground`, { method: 'POST', body });
    assert.match(await answer.text(), /The mapping has no RecordNode/);
  } finally {
    demo.kill();
  }
}

/** A link that works in the checkout may lead to a file that the package leaves out. */
function checkLinks(installed) {
  const isPage = (path) => path.endsWith('.md') && !/^(dist|node_modules)\b/.test(path);
  const pages = readdirSync(installed, { recursive: true }).filter(isPage);
  assert.ok(pages.includes(join('docs', 'getting-started.md')), 'The manual is not in the package');
  for (const page of pages) {
    const links = readFileSync(join(installed, page), 'utf8').match(/(?<=\]\()(?!https?:)[^)#]+/g);
    for (const link of links ?? []) {
      assert.ok(existsSync(join(installed, page, '..', link)), `${page} links to ${link}`);
    }
  }
}

async function checkInstalled(source) {
  const folder = emptyProject();
  const tools = ['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
  install(folder, source, ...tools);
  const npx = (...args) => run(folder, 'npx', '--no', '--', ...args);

  assert.match(npx('shelfsync', 'demo'), /item_variant_extension/);
  await checkConsole(folder);
  checkLinks(join(folder, 'node_modules/shelfsync'));

  npx('shelfsync', 'init');
  const config = readFileSync(join(folder, 'shelfsync.config.yaml'), 'utf8');
  const schema = /\$schema=(.*)/.exec(config)[1];
  assert.ok(existsSync(join(folder, schema)), `${schema} is not in the package`);
  assert.ok(existsSync(join(folder, schema, '../mapping.schema.json')));

  writeFileSync(join(folder, 'consumer.ts'), CONSUMER);
  npx('tsc', '--strict', '--module', 'nodenext', '--types', 'node', 'consumer.ts');
  assert.equal(run(folder, 'node', 'consumer.js'), 'text/html\n');
}

/** Takes the steps of docs/guides/add-a-connector.md, from an empty folder to a sync through the new plugin. */
function checkScaffold(tarball) {
  const folder = emptyProject();
  install(folder, tarball);
  const shelfsync = (...args) => run(folder, 'npx', '--no', '--', 'shelfsync', ...args);
  shelfsync('new', 'connector', 'acme');

  const connector = join(folder, 'connector-acme');
  install(connector);
  assert.match(run(connector, 'npm', 'test', '--', '--no-color'), /Tests +3 passed/);
  run(connector, 'npm', 'run', 'build');
  // The build leaves the test out, so the types of the testkit are checked apart.
  const strict = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--types', 'node'];
  run(
    connector,
    'npx',
    '--no',
    '--',
    'tsc',
    ...strict,
    '--module',
    'nodenext',
    'src/index.test.ts',
  );

  const [, config] = /```yaml\n(.*?)```/s.exec(readFileSync(join(connector, 'README.md'), 'utf8'));
  writeFileSync(join(folder, 'shelfsync.config.yaml'), config);
  const report = shelfsync('sync', '--json', '--replay', 'connector-acme/recordings/full');
  assert.equal(JSON.parse(report).runs[0].counts.created, 3);
}

const tarball = packTarball();
await checkInstalled(tarball);
checkScaffold(tarball);
await checkInstalled(commitCopy());
console.log('The package works from a tarball and from a git URL.');
