import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSorter } from './line-sorter.ts';
import { NOT_UTF8, readLines } from './lines.ts';
import { makeScratchFolder } from './scratch.ts';

async function collect(source) {
  const all = [];
  for await (const value of source) all.push(value);
  return all;
}

test('lines come back grouped in order of id, however many runs they fill', async () => {
  const folder = scratchFolder();
  const ids = ['9', '10', '11', '200', '9007199254740992', '9007199254740993'];
  const line = fc.string({ unit: 'binary' }).map((text) => JSON.stringify(text));
  const entries = fc.array(fc.record({ id: fc.constantFrom(...ids), line }), { size: 'medium' });

  const sorts = fc.asyncProperty(entries, fc.integer({ min: 1, max: 400 }), async (all, length) => {
    const sorter = new LineSorter(folder, length);
    for (const entry of all) await sorter.add([entry]);
    await sorter.flush();
    const expected = ids
      .map((id) => ({ id, lines: all.filter((it) => it.id === id).map((it) => it.line) }))
      .filter(({ lines }) => lines.length > 0);
    expect(await collect(sorter.groups())).toEqual(expected);
  });
  await fc.assert(sorts, { seed: 1, numRuns: 30 });
});

test('a line is read whole when it spans chunks, or holds a Unicode line separator', async () => {
  const path = join(scratchFolder(), 'lines');
  const lines = [`a${'🚲'.repeat(50_000)}`, 'b\u2028c', 'd'];
  writeFileSync(path, lines.join('\n\n'));
  expect((await collect(readLines(path))).flat()).toEqual(lines);
});

test('a byte-order mark is skipped, and bytes that are not UTF-8 are refused', async () => {
  const path = join(scratchFolder(), 'lines');
  writeFileSync(path, '\ufeffCafé');
  expect((await collect(readLines(path))).flat()).toEqual(['Café']);
  writeFileSync(path, 'Café noir', 'latin1');
  await expect(collect(readLines(path))).rejects.toMatchObject({ code: NOT_UTF8 });
});

test('removes the folders of runs that were killed, and no others', async () => {
  const parent = scratchFolder();
  const ended = spawnSync(process.execPath, ['--version']).pid;
  const kept = [`shelfsync-bulk-${process.ppid}-a`, `shelfsync-bulk-${process.pid}-b`, 'other'];
  const beforeRestart = `shelfsync-bulk-${process.pid}-c`;
  for (const name of [...kept, beforeRestart, `shelfsync-bulk-${ended}-d`]) {
    mkdirSync(join(parent, name));
  }
  utimesSync(join(parent, beforeRestart), 0, 0);
  const made = basename(await makeScratchFolder(parent));
  expect(readdirSync(parent).sort()).toEqual([...kept, made].sort());
});
