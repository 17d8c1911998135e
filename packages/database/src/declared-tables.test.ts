import { describe, expect, it } from 'vitest';
import { DIALECTS, testDatabase } from '../test/databases.ts';
import { ensureTables } from './index.ts';

const id = { no: 1, name: 'id', type: 'code' };
const note = (value, key = ['id']) => ({
  no: 50200,
  name: 'note',
  key,
  fields: [id, ...[value].flat().map((field) => ({ no: 2, name: 'value', ...field }))],
});

describe.each(DIALECTS)('%s', (dialect) => {
  async function setUp(field, value) {
    const place = await testDatabase(dialect);
    const database = await place.open();
    const declare = (table) => database.transaction((it) => ensureTables(it, [table]));
    await declare(note(field));
    await database.transaction((it) => it.insert(note(field), [{ id: 'A', value }]));
    return { ...place, declare };
  }

  it('adds new fields, and leaves undeclared columns alone', async () => {
    const { declare, sql } = await setUp({ type: 'text' }, 'kept');
    await sql("alter table note add column mine text default 'by hand'");
    await declare(note({ no: 3, name: 'added', type: 'text' }));
    expect(await sql('select id, value, mine, added from note')).toEqual([
      { id: 'A', value: 'kept', mine: 'by hand', added: null },
    ]);
  });

  it('creates a table again that was dropped by hand, in its new shape', async () => {
    const { declare, sql } = await setUp({ type: 'text' }, 'gone');
    await sql('drop table note');
    await declare(note({ type: 'integer' }, ['id', 'value']));
    expect(await sql('select id, value from note')).toEqual([]);
  });

  it.each([
    [{ type: 'code' }, 'ABC', { type: 'text' }],
    [{ type: 'text' }, 'abc', { type: 'text', length: 3 }],
    [{ type: 'integer' }, 12, { type: 'decimal' }],
    [{ type: 'decimal' }, 19.99, { type: 'decimal', scale: 2 }],
    [{ type: 'text' }, null, { type: 'boolean' }],
  ])('lets %j holding %j become %j', async (before, value, after) => {
    const { declare, rows } = await setUp(before, value);
    await declare(note(after));
    expect(await rows('note')).toEqual([{ id: 'A', value }]);
  });

  it.each([
    [{ type: 'text' }, 'abc', note({ type: 'integer' }), 'is text and cannot become integer'],
    [{ type: 'text' }, 'abcd', note({ type: 'text', length: 3 }), 'narrowed to 3 characters'],
    [{ type: 'decimal' }, 1.125, note({ type: 'decimal', scale: 2 }), 'to 2 decimal places'],
    [{ type: 'text' }, 'abc', note({ type: 'text' }, ['value']), 'cannot become (value)'],
  ])('refuses to lose %j holding %j', async (before, value, after, reason) => {
    const { declare, rows } = await setUp(before, value);
    await expect(declare(after)).rejects.toMatchObject({
      code: 'DATABASE_SCHEMA',
      message: expect.stringContaining(reason),
    });
    expect(await rows('note')).toEqual([{ id: 'A', value }]);
  });
});
