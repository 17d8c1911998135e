import { chmodSync, chownSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DIALECTS, testDatabase } from '../test/databases.ts';
import { checkDatabase, openDatabase, pruneHistory, runTable } from './index.ts';

const NOBODY = 65534;
const isRoot = process.geteuid?.() === 0;
const pathOf = (url) => url.slice('file:'.length);

/** Root may write any file. */
async function withoutPrivileges(work) {
  if (isRoot) process.seteuid(NOBODY);
  return work().finally(() => isRoot && process.seteuid(0));
}

describe.each(DIALECTS)('%s', (dialect) => {
  it('is checked as it is before a first sync, and left so', async () => {
    const { open, sql } = await testDatabase(dialect);
    await sql('create table item (name text)');
    const database = await open({ readOnly: true });
    expect(await checkDatabase(database)).toEqual({ isSetUp: false });
    expect(await database.columns('item')).toEqual(new Set(['name']));
    expect(await database.execute(database.dialect.tables)).toEqual([{ name: 'item' }]);
    expect(await checkDatabase(await open())).toEqual({ isSetUp: true });
  });

  it('prunes past a run that is dated next year', async () => {
    const database = await (await testDatabase(dialect)).open();
    const days = ['2027-06-01', '2026-01-01', '2026-01-02', '2026-05-30', '2026-06-01'];
    const runs = days.map((day, at) => ({
      id: at + 1,
      connection: 'web',
      finishedAt: `${day}T00:00:00.000Z`,
    }));
    await database.transaction(async (it) => {
      await it.insert(runTable, runs);
      await pruneHistory(it, 'web', '2026-05-01T00:00:00.000Z');
    });
    expect((await database.find(runTable)).map(({ id }) => id)).toEqual([4, 5]);
  });
});

describe('a SQLite file', () => {
  it('that cannot be created is named, and one that can is not created', async () => {
    const { url, open } = await testDatabase();
    expect(await checkDatabase(await open({ readOnly: true }))).toEqual({ isSetUp: false });
    expect(existsSync(pathOf(url))).toBe(false);
    writeFileSync(pathOf(url), '');
    const inside = await openDatabase(`${url}/data/x.db`, { readOnly: true });
    await expect(checkDatabase(inside)).rejects.toThrow('test.db is not a folder');
    await inside.close();
  });

  it('that is not UTF-8 is named', async () => {
    const { open, sql } = await testDatabase();
    await sql("pragma encoding = 'UTF-16le'");
    await sql('create table own (id)');
    await expect(checkDatabase(await open({ readOnly: true }))).rejects.toThrow('UTF-16le');
  });

  it("has no lock to give if the lock's file is another user's", async () => {
    const { url, open } = await testDatabase();
    const database = await open();
    await (await database.lock('web')).release();
    const folder = `${pathOf(url)}-locks`;
    chmodSync(dirname(folder), 0o755);
    chmodSync(join(folder, readdirSync(folder)[0]), 0o444);
    await withoutPrivileges(async () => {
      await expect(database.lock('web')).rejects.toThrow(/lock file.*another user/);
      await expect(database.isLocked('web')).rejects.toThrow(/lock file.*another user/);
    });
  });

  it.runIf(isRoot)("gives the lock files that root makes to the database's owner", async () => {
    const { url, open } = await testDatabase();
    const database = await open();
    chownSync(pathOf(url), NOBODY, NOBODY);
    await (await database.lock('web')).release();
    const folder = `${pathOf(url)}-locks`;
    const paths = [folder, join(folder, readdirSync(folder)[0])];
    expect(paths.map((path) => statSync(path).uid)).toEqual([NOBODY, NOBODY]);
  });
});
