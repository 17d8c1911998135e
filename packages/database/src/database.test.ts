import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DIALECTS, testDatabase } from '../test/databases.ts';
import { ensureTables, openDatabase } from './index.ts';

const TYPES = ['text', 'integer', 'decimal', 'boolean', 'date', 'datetime', 'json'];
const thing = {
  no: 1,
  name: 'thing',
  key: ['code'],
  fields: ['code', ...TYPES].map((type, at) => ({ no: at + 1, name: type, type })),
};
const BLANK = Object.fromEntries(TYPES.map((type) => [type, null]));

describe.each(DIALECTS)('%s', (dialect) => {
  async function setUp(table = thing, options = {}) {
    const place = await testDatabase(dialect);
    const database = await place.open(options);
    await database.transaction((it) => ensureTables(it, [table]));
    const insert = (rows) => database.transaction((it) => it.insert(table, rows));
    return { ...place, database, insert };
  }

  it('gives back each type of value as it was written', async () => {
    const { insert, rows } = await setUp();
    const written = [
      {
        code: '007',
        text: `🚲 "quoted" '); drop table thing; -- \\ $1 ?`,
        integer: '9007199254740993',
        decimal: 1234567890.12345,
        boolean: false,
        date: '2026-02-28',
        datetime: '2026-03-29T01:30:00.120Z',
        json: { list: [1, '2', null], nested: { 'a"b': true } },
      },
      { ...BLANK, code: 'B', text: '1.10', integer: -5, decimal: 0.00001, json: '12' },
      { ...BLANK, code: 'C', text: '', boolean: true, json: [] },
    ];
    await insert(written);
    expect(await rows('thing')).toEqual(written);
  });

  it("stores each decimal so that a user's own query reads the same number", async () => {
    const { insert, sql } = await setUp();
    const units = fc.sample(fc.bigInt(-(10n ** 14n), 10n ** 14n), { seed: 1, numRuns: 30_000 });
    const decimals = units.map((count) => Number(`${count}e-5`));
    await insert(decimals.map((decimal, at) => ({ code: String(at), decimal })));
    const stored = await sql('select "code", "decimal" from thing');
    expect(stored.filter((row) => Number(row.decimal) !== decimals[row.code])).toEqual([]);
    expect(stored).toHaveLength(decimals.length);
  });

  const LONG_DECIMALS = ['123456789012345.6789', '1000000000000000000000000000000'];

  it.each(LONG_DECIMALS)('keeps the decimal %s whole, or refuses it', async (decimal) => {
    const { insert, rows } = await setUp();
    const writing = insert([{ code: 'A', decimal }]);
    if (dialect === 'sqlite') {
      await expect(writing).rejects.toMatchObject({ code: 'DATABASE_CONSTRAINT' });
    } else {
      await writing;
      expect(await rows('thing')).toMatchObject([{ decimal }]);
    }
  });

  it('leaves an absent field alone, and clears a null one', async () => {
    const { database, insert, rows } = await setUp();
    await insert(['A', 'B'].map((code) => ({ code, text: 'kept', integer: 1 })));
    await database.transaction(async (it) => {
      await it.update(thing, [{ code: 'A', integer: null }]);
      await it.upsert(thing, [
        { code: 'B', integer: 2 },
        { code: 'C', text: 'new' },
      ]);
    });
    expect(await rows('thing')).toMatchObject([
      { code: 'A', text: 'kept', integer: null },
      { code: 'B', text: 'kept', integer: 2 },
      { code: 'C', text: 'new', integer: null },
    ]);
  });

  it('reads a table of more fields than a SQL function takes', async () => {
    const fields = Array.from({ length: 150 }, (_, no) => ({
      no,
      name: `f${no}`,
      type: 'integer',
    }));
    const { insert, rows } = await setUp({ no: 2, name: 'wide', key: ['f0'], fields });
    const row = Object.fromEntries(fields.map(({ no, name }) => [name, no]));
    await insert([row]);
    expect(await rows('wide')).toEqual([row]);
  });

  it("hashes a key's rows so that every edit, removal and swap shows", async () => {
    const table = { ...thing, fields: [...thing.fields, { no: 99, name: 'owner', type: 'code' }] };
    const { database, insert, sql } = await setUp(table);
    const groupings = [{ table, field: 'owner' }];
    const hashes = () => database.hashRows(groupings, ['X', 'Y']);
    await insert([
      { code: 'A', owner: 'X' },
      { code: 'B', owner: 'X' },
      { code: 'C', owner: 'Y' },
    ]);
    const first = await hashes();
    expect(await hashes()).toEqual(first);

    const values = [
      ...["''", "'null'", "'a'", "'A'", "'a '"].map((value) => `"text" = ${value}`),
      ...['0', '9007199254740992', '9007199254740993'].map((value) => `"integer" = ${value}`),
      ...['0', '9999999999.99998', '9999999999.99999'].map((value) => `"decimal" = ${value}`),
      ...['[1,2]', '[2,1]', '[[1],2]'].map((value) => `"json" = '${value}'`),
      '"boolean" = false',
      `"date" = '2026-01-01'`,
      `"datetime" = '2026-01-01T00:00:00.001Z'`,
    ];
    const edits = [
      ...values.map((value) => `update thing set ${value} where code = 'A'`),
      `update thing set "integer" = case code when 'A' then 1 else 2 end where owner = 'X'`,
      `update thing set "integer" = case code when 'A' then 2 else 1 end where owner = 'X'`,
      "delete from thing where code = 'A'",
      "delete from thing where code = 'B'",
    ];
    const seen = new Set([first.get('X')]);
    for (const edit of edits) {
      await sql(edit);
      seen.add((await hashes()).get('X'));
    }
    expect(seen.size).toBe(edits.length + 1);
    expect((await hashes()).get('Y')).toBe(first.get('Y'));
  });

  it('runs a statement again after it was refused, and after its table was made anew', async () => {
    const { database, insert, sql } = await setUp();
    const read = () => database.select(thing, ['code'], [{ code: 'A' }, { code: 'B' }]);
    await insert([{ code: 'A' }]);
    await expect(insert([{ code: 'A' }])).rejects.toMatchObject({ code: 'DATABASE_CONSTRAINT' });
    expect(await read()).toMatchObject([{ code: 'A' }]);
    await sql('drop table thing');
    await database.transaction((it) => ensureTables(it, [thing]));
    await insert([{ code: 'B' }]);
    expect(await read()).toMatchObject([{ code: 'B' }]);
  });

  it('commits nothing of a transaction that fails', async () => {
    const { database, rows } = await setUp();
    const failing = database.transaction(async (it) => {
      await it.insert(thing, [{ code: 'A' }]);
      await it.insert(thing, [{ code: 'A', text: 'store text' }]);
    });
    await expect(failing).rejects.toMatchObject({ code: 'DATABASE_CONSTRAINT' });
    expect(await rows('thing')).toEqual([]);
  });

  it.runIf(dialect === 'sqlite')('refuses a write after its transaction has ended', async () => {
    const { database, rows } = await setUp();
    const ended = await database.transaction(async (it) => it);
    await expect(ended.insert(thing, [{ code: 'A' }])).rejects.toThrow('has ended');
    expect(await rows('thing')).toEqual([]);
  });

  it('says that it is locked, and writes again once it is not', async () => {
    const { open, insert, rows } = await setUp(thing, { lockWaitMs: 100 });
    await (await open()).transaction(async () => {
      await expect(insert([{ code: 'A' }])).rejects.toMatchObject({
        code: 'DATABASE_LOCKED',
        message: expect.stringContaining('is locked'),
      });
    });
    await insert([{ code: 'B' }]);
    expect(await rows('thing')).toMatchObject([{ code: 'B' }]);
  });

  it('stops waiting for a lock when it is told to', async () => {
    const { database, open } = await setUp(thing, { lockWaitMs: 600_000 });
    await (await open()).transaction(async () => {
      await expect(database.transaction(async () => {}, AbortSignal.timeout(50))).rejects.toThrow();
    });
  });

  it('lets one holder have a name at a time', async () => {
    const { database, open } = await setUp();
    const other = await open();
    const lock = await database.lock('web');
    expect(await other.lock('web')).toBeUndefined();
    expect([await other.isLocked('web'), await other.isLocked('outlet')]).toEqual([true, false]);
    await lock.release();
    const next = await other.lock('web');
    expect(next).toBeDefined();
    await next.release();
  });

  it('migrates once when many open it together', async () => {
    const { open, sql } = await testDatabase(dialect);
    await Promise.all([open(), open(), open(), open()]);
    expect(await sql('select version from shelfsync_format')).toHaveLength(1);
  });

  it('refuses a database from a newer release, and leaves it untouched', async () => {
    const { url, open, sql } = await testDatabase(dialect);
    await sql('create table shelfsync_format (version integer)');
    await sql('insert into shelfsync_format values (999)');
    const bytes = () => (dialect === 'sqlite' ? readFileSync(url.slice('file:'.length)) : null);
    const before = bytes();
    await expect(open()).rejects.toThrow(/newer release of shelfsync \(format 999/);
    expect(bytes()).toEqual(before);
    await expect(sql('select * from shelfsync_run')).rejects.toThrow();
  });

  it('creates nothing when it is opened to read', async () => {
    const { url, rows, sql } = await testDatabase(dialect);
    expect(await rows('item')).toEqual([]);
    expect(existsSync(url.slice('file:'.length))).toBe(false);
    await expect(sql('select * from shelfsync_format')).rejects.toThrow();
  });
});

it.runIf(DIALECTS.includes('postgres'))("uses PostgreSQL's own column types", async () => {
  const { open, sql } = await testDatabase('postgres');
  await (await open()).transaction((it) => ensureTables(it, [thing]));
  const columns = await sql(`select udt_name from information_schema.columns
    where table_schema = current_schema() and table_name = 'thing' order by ordinal_position`);
  expect(columns.map(({ udt_name }) => udt_name).join(' ')).toBe(
    'text text int8 numeric bool date timestamptz jsonb',
  );
});

it('names a file that is no database', async () => {
  const { url, open } = await testDatabase();
  writeFileSync(url.slice('file:'.length), 'sku,title\n'.repeat(200));
  await expect(open()).rejects.toThrow(/test\.db is not a sound SQLite database/);
});

it.each(['postgres://user:hunter22@127.0.0.1:1/shop', 'postgres://user:hunter22/x@[/', 'hunter22'])(
  'keeps the password out of the error for %s',
  async (url) => {
    const error = await openDatabase(url).catch((thrown) => thrown);
    expect(error.name).toBe('DatabaseError');
    expect(error.stack).not.toContain('hunter22');
  },
);
