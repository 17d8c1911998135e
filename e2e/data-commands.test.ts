import { readdirSync, readFileSync } from 'node:fs';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { readXlsx } from 'hucre/xlsx';
import { describe, expect, it } from 'vitest';
import { site, store } from './workers.ts';

const TOKEN = 'the-console-token';
const PRODUCTS = [
  { id: '1', sku: '000123', title: '=1+1', price: '3.50' },
  { id: '2', sku: 'CREME', title: 'Crème; brûlée', price: '4.00' },
];
const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function synced(dialect, more = {}) {
  const [web, place] = await Promise.all([store('web', 0, { products: PRODUCTS }), site(dialect)]);
  place.configure({ web: web.on() }, more);
  await place.run('sync');
  return { web, place };
}

describe.each(DIALECTS)('taking data out of %s', (dialect) => {
  it('gives an export and then the changes that bring it up to date, by every way', async () => {
    const { web, place } = await synced(dialect, { console: { token: TOKEN } });
    const { cursor } = (await place.run('export', '-o', 'before.jsonl', '--json')).json;
    const since = new Date().toISOString();
    web.catalogue.update('2', { price: '5.00' });
    await place.run('sync', '--full');
    web.catalogue.update('2', { price: '6.00' });
    web.catalogue.remove('1');
    await place.run('sync', '--full');

    const page = (await place.run('changes', '--after', String(cursor), '--json')).json;
    const copy = linesOf(place.read('before.jsonl'));
    for (const { table, key, fields } of page.changes) {
      const isIt = (row) =>
        Object.entries({ _table: table, ...key }).every(([k, v]) => row[k] === v);
      for (const { field, new: value } of fields) copy.find(isIt)[field] = value;
    }
    expect(copy).toEqual(linesOf((await place.run('export', '--format', 'jsonl')).stdout));
    const changed = await place.run('export', 'item', '--format', 'jsonl', '--since', since);
    expect(linesOf(changed.stdout)).toMatchObject([{ blocked: true }, { unit_price: 6 }]);

    const { url, get } = await place.startWorker();
    const ask = (query) =>
      fetch(`${url}/api/changes?${query}`, { headers: { Authorization: `Bearer ${TOKEN}` } });
    expect((await get('/api/changes')).status).toBe(401);
    expect(await (await ask(`after=${cursor}`)).json()).toEqual(page);
    const refused = await Promise.all(['after=999', 'after=x', 'cursor=1'].map(ask));
    expect(refused.map(({ status }) => status)).toEqual([410, 400, 400]);

    const { changes } = await import('../dist/index.js');
    expect(await changes({ database: place.url }, { after: cursor })).toEqual(page);
  });
});

describe('export', () => {
  it('writes CSV, a workbook or a folder, as the output is named', async () => {
    const { place } = await synced('sqlite');

    const { stdout, stderr } = await place.run('export', '--separator', ';');
    expect(stdout).toMatch(
      /^\ufeffno;description;.*\r\n000123;'=1\+1;3.5;.*\r\nCREME;"Crème; brûlée";4;/,
    );
    expect(stderr).toMatch(/item: 2 rows\nCurrent to cursor \d+/);

    await place.run('export', '--output', 'shop.xlsx');
    const { sheets } = await readXlsx(readFileSync(place.path('shop.xlsx')));
    expect(sheets[0].rows[1].slice(0, 3)).toEqual(['000123', '=1+1', 3.5]);
    await place.run('export', '--output', 'out/');
    expect(readdirSync(place.path('out'))).toEqual(sheets.map(({ name }) => `${name}.csv`));
  });

  it('refuses what it cannot do, and spoils no file', async () => {
    const { place } = await synced('sqlite');
    const refusals = [
      [['items'], 'There is no table "items"'],
      [['item', 'item_variant'], 'holds one table'],
      [['--json'], 'name a file'],
      [['-o', 'a.xls'], 'does not tell the format'],
      [['--separator', ';;'], 'cannot separate'],
      [['--format', 'csv', '-o', place.url.slice('file:'.length)], 'is the database'],
    ];
    for (const [args, message] of refusals) {
      const { code, stderr } = await place.run('export', ...args);
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
    }

    await place.sql(`update item set description = hex(randomblob(500000))`);
    place.write('out/item.csv', 'earlier');
    const full = await place.start(['export', '-o', 'out'], { fileBlocks: 200 }).result;
    expect(full).toMatchObject({ code: 1, stderr: expect.stringContaining('Cannot write') });
    expect(readdirSync(place.path('out'))).toEqual(['item.csv']);
    expect(place.read('out/item.csv')).toBe('earlier');
  });
});
