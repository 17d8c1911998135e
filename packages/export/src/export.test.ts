import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { readXlsx } from 'hucre/xlsx';
import { describe, expect, it } from 'vitest';
import { loadWriter } from './index.ts';
import { writeWorkbook } from './workbook.ts';

function source(name, types, ...batches) {
  const fields = Object.entries(types).map(([name, type], at) => ({ no: at + 1, name, type }));
  return { table: { no: 1, name, key: [fields[0].name], fields }, batches: Readable.from(batches) };
}
const column = (type, values) =>
  source(
    't',
    { v: type },
    values.map((v) => ({ v })),
  );

async function written(write, sources, options = {}) {
  const warnings = [];
  const warn = (text) => warnings.push(text);
  return { bytes: await buffer(write(sources, { cursor: 7, warn, ...options })), warnings };
}

describe('CSV', async () => {
  const write = await loadWriter('csv');
  const lines = async (source, options = {}) =>
    String((await written(write, [source], options)).bytes)
      .split('\r\n')
      .slice(1, -1);

  it('starts with a byte order mark, and quotes what needs it', async () => {
    const rows = [{ no: 'Ä', title: 'a "b",\nc', tags: ['x'], on: true }, { no: 'B' }];
    const types = { no: 'code', title: 'text', tags: 'json', on: 'boolean' };
    expect(String((await written(write, [source('t', types, rows)])).bytes)).toBe(
      '\ufeffno,title,tags,on\r\nÄ,"a ""b"",\nc","[""x""]",true\r\nB,,,\r\n',
    );
  });

  it('keeps formulas as text, and numbers as numbers', async () => {
    const texts = ['=1+1', '+1', '-1+1', '@A1', ' =1', '＝1', 'a;=1', '-3', '000123'];
    expect(await lines(column('text', texts))).toEqual([
      "'=1+1",
      "'+1",
      "'-1+1",
      "'@A1",
      "' =1",
      "'＝1",
      '"a;=1"',
      '-3',
      '000123',
    ]);
    expect(await lines(column('decimal', [-3, -0.5, '-12345678901234567.5']))).toEqual([
      '-3',
      '-0.5',
      '-12345678901234567.5',
    ]);
  });

  it('takes another separator, and a decimal comma', async () => {
    const rows = source('t', { sku: 'text', price: 'decimal' }, [{ sku: '1.5', price: -1.5 }]);
    expect(await lines(rows, { separator: ';', decimalComma: true })).toEqual(['1.5;-1,5']);
  });

  it('keeps a text that is too long for Excel, and says so', async () => {
    const rows = source('t', { no: 'code', v: 'text' }, [{ no: 'A', v: 'x'.repeat(40_000) }]);
    const { bytes, warnings } = await written(write, [rows]);
    expect(bytes.length).toBeGreaterThan(40_000);
    expect(warnings).toEqual([expect.stringMatching(/^t\.v .* 32,767 characters in the row A\./)]);
  });
});

describe('a workbook', () => {
  async function read(sources, maxRows = undefined) {
    const write = (sources, options) => writeWorkbook(sources, options, maxRows);
    const { bytes, warnings } = await written(write, sources);
    return { ...(await readXlsx(bytes, { readStyles: true })), warnings };
  }
  const cells = async (type, values) =>
    (await read([column(type, values)])).sheets[0].rows.slice(1).flat();

  it('has a sheet for each table, with a frozen header, and states its cursor', async () => {
    const long = 'a'.repeat(40);
    const names = ['item', 'history', `${long}1`, `${long}2`];
    const { sheets, properties } = await read(names.map((name) => source(name, { no: 'code' })));
    expect(sheets.map(({ name }) => name)).toEqual([
      'item',
      'history (2)',
      long.slice(0, 31),
      `${long.slice(0, 27)} (2)`,
    ]);
    expect(sheets[0]).toMatchObject({ rows: [['no']], freezePane: { rows: 1 } });
    expect(properties.description).toBe('Current to change cursor 7');
  });

  it('keeps every text as it is', async () => {
    const texts = [
      '000123',
      '12345678901234567890',
      '=1+1',
      ' é😀 ',
      '<&>',
      'a\u0001\r\nb',
      '_x0041_',
    ];
    expect(await cells('text', texts)).toEqual(texts);
  });

  it('types its cells, unless Excel would lose a digit or a day', async () => {
    const time = '2026-03-04T05:06:07.000Z';
    expect(await cells('integer', [-3, 1234567890123456])).toEqual([-3, '1234567890123456']);
    expect(await cells('decimal', [-0.5, '0.1234567890123456'])).toEqual([
      -0.5,
      '0.1234567890123456',
    ]);
    expect(await cells('boolean', [true, false])).toEqual([true, false]);
    expect(await cells('datetime', [time])).toEqual([new Date(time)]);
    expect(await cells('date', ['2026-03-04', '1899-01-01'])).toEqual([
      new Date('2026-03-04'),
      '1899-01-01',
    ]);
    expect(await cells('json', [{ a: 1 }])).toEqual(['{"a":1}']);
  });

  it('places the columns past Z', async () => {
    const numbers = Array.from({ length: 60 }, (_, at) => at);
    const by = (value) => Object.fromEntries(numbers.map((at) => [`f${at}`, value(at)]));
    const { sheets } = await read([
      source(
        't',
        by(() => 'integer'),
        [by((at) => at)],
      ),
    ]);
    expect(sheets[0].rows[1]).toEqual(numbers);
  });

  it('goes on in another sheet past the row limit, and says so', async () => {
    const rows = (...values) => values.map((v) => ({ v }));
    const full = source('full', { v: 'integer' }, rows(1, 2));
    const over = source('over', { v: 'integer' }, rows(1), [], rows(2, 3));
    const { sheets, warnings } = await read([full, over], 2);
    expect(sheets.map(({ name, rows }) => [name, ...rows.flat()])).toEqual([
      ['full', 'v', 1, 2],
      ['over', 'v', 1, 2],
      ['over (2)', 'v', 3],
    ]);
    expect(warnings).toEqual([expect.stringContaining('goes on in the sheet over (2)')]);
  });

  it('marks a text that it must cut, and says so', async () => {
    const rows = source('t', { no: 'code', v: 'text' }, [
      { no: 'A', v: `x${'😀'.repeat(20_000)}` },
    ]);
    const { sheets, warnings } = await read([rows]);
    expect(sheets[0].rows[1][1]).toBe(`x${'😀'.repeat(16_379)}… [cut]`);
    expect(warnings).toEqual([expect.stringContaining('in the row A')]);
  });

  it('fails when its rows cannot be read', async () => {
    async function* batches() {
      yield [{ v: 1 }];
      throw new Error('cut off');
    }
    await expect(read([{ ...column('integer', []), batches: batches() }])).rejects.toThrow(
      'cut off',
    );
  });
});
