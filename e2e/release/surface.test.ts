import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { project } from '../command.ts';
import { commandsOf, outputsOf } from './command-surface.ts';
import { compile, configKeysOf, exportsOf, mappingKeysOf } from './library-surface.ts';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const ROOT = path('../..');

/** More may be offered than the release did, but nothing less. */
function expectAllOf(name: string, offered: string[]) {
  const released = readFileSync(path(`surface/${name}.txt`), 'utf8')
    .trim()
    .split(/\r?\n/);
  // A JSON value that was null has no type on record, so any type will do.
  const lines = new Set(offered.flatMap((line) => [line, line.replace(/ \w+$/, '')]));
  const lost = released.filter((line) => !lines.has(line));
  expect.soft(lost, `${name} of the release that are gone or changed`).toEqual([]);
}

test('every export is still there', async () => {
  expectAllOf('exports', await exportsOf(ROOT));
});

test('every type keeps its members, and a program and a plugin of the release compile', () => {
  const { errors, types } = compile(ROOT, [path('program.ts'), path('plugin.ts')]);
  expectAllOf('types', types);
  expect(errors).toEqual([]);
});

test('that program and plugin run', async () => {
  const user = project({ 'package.json': { type: 'module' } });
  for (const name of ['program', 'plugin']) {
    const options = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2023 };
    user.write(`${name}.js`, ts.transpile(readFileSync(path(`${name}.ts`), 'utf8'), options));
  }
  mkdirSync(user.path('node_modules'));
  symlinkSync(ROOT, user.path('node_modules/shelfsync'), 'junction');
  const options = { cwd: user.folder, env: {} };
  const { stdout } = await promisify(execFile)(process.execPath, ['program.js'], options);
  expect(stdout).toBe('It works.\n');
});

test('every key of a config and of a mapping is still known', () => {
  expectAllOf('config-keys', configKeysOf(ROOT));
  expectAllOf('mapping-keys', mappingKeysOf(ROOT));
});

test('every command and flag is still there', async () => {
  expectAllOf('commands', await commandsOf(ROOT));
});

test('exit codes, JSON keys, routes and metrics are as they were', async () => {
  for (const [name, lines] of Object.entries(await outputsOf(ROOT))) expectAllOf(name, lines);
});
