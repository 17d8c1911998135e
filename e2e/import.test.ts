import { readdirSync, readFileSync } from 'node:fs';
import { createClient } from '@libsql/client';
import { json, serve } from '@shelfsync/test-support/loopback';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from './command.ts';

const CONFIG = 'out/shelfsync.config.yaml';

async function imported(text) {
  const folder = project({ 'export.json': text });
  const result = await folder.run('mapping', 'import', 'export.json', '--output', 'out', '--json');
  expect(result.code, result.stdout).toBe(0);
  const run = (...args) => folder.run(...args, '--config', CONFIG, '--json');
  async function rows(query) {
    const database = createClient({ url: `file:${folder.path('out/shelfsync.db')}` });
    const found = await database.execute(query).finally(() => database.close());
    return found.rows.map((row) => Array.from(row));
  }
  return { ...folder, run, rows, notes: result.json.notes.join('\n') };
}

test.skipIf(noPublicData)(
  'a real export passes check, and syncs its lists page by page',
  async () => {
    const names = ['Alder', 'Birch', 'Cedar'];
    const blanks = Object.fromEntries(
      'description address address2 country state zip website'.split(' ').map((key) => [key, '']),
    );
    const { url, requests } = await serve((response, { query, body }) => {
      const at = Number(query.get('after') ?? (body.length > 0 ? JSON.parse(body).after : 0) ?? 0);
      const time = '2024-09-01T00:00:00Z';
      const results = names.slice(at, at + 2).map((name) => ({
        id: name.toLowerCase(),
        updatedAt: time,
        properties: { name, city: 'Oslo', hs_lastmodifieddate: time, ...blanks },
      }));
      json({ results, ...(at + 2 < names.length && { paging: { next: { after: '2' } } }) })(
        response,
      );
    });
    const { run, read, write, rows, notes } = await imported(
      readFileSync(publicData('api-engine/APIEngineExport_Hubspot.json')),
    );
    expect(notes).toMatch(
      /CREATECOMPANYFROMBCCUSTOMER: it is not synced, since it may change data/,
    );
    expect(notes).toContain('in place of DT2FormatNumber');
    expect(await run('check', '--offline')).toMatchObject({ code: 0 });

    write(CONFIG, read(CONFIG).replace('https://api.hubapi.com', url));
    write('.env', 'HUBSPOT_TOKEN=token-of-the-mock');
    expect((await run('sync')).json.runs).toMatchObject([{ status: 'succeeded', warnings: [] }]);
    expect(await rows('select id, name, city from hubspot_companies order by id')).toEqual(
      names.map((name) => [name.toLowerCase(), name, 'Oslo']),
    );
    const [, , search, , list] = requests;
    expect(requests).toHaveLength(5);
    expect(search.headers.authorization).toBe('Bearer token-of-the-mock');
    expect(JSON.parse(search.body)).toEqual({
      filterGroups: [
        {
          filters: [
            { propertyName: 'hs_lastmodifieddate', operator: 'GTE', value: '1970-01-01T00:00:00Z' },
          ],
        },
      ],
      properties: expect.arrayContaining(['name', 'zip']),
      limit: 1,
      after: 2,
    });
    expect(list.url).toMatch(
      /^\/crm\/v3\/objects\/companies\?limit=3&after=2&properties=name,city,/,
    );

    names.shift();
    await run('sync', '--full');
    expect(await rows('select sync_status from hubspot_companies order by id')).toEqual([
      ['deleted'],
      ['synced'],
      ['synced'],
    ]);
    const patch = ['UPDATECOMPANYADDRESSFROMBCCUST', '--row', 'hubspot_companies:birch'];
    await run('call', 'hubspot', ...patch, '--param', 'city=Bergen');
    expect(requests.at(-1)).toMatchObject({
      method: 'PATCH',
      url: '/crm/v3/objects/companies/birch',
    });
    expect(JSON.parse(requests.at(-1).body).properties.city).toBe('Bergen');
  },
);

const record = (table, fields) => ({
  Number: String(table),
  Fields: Object.entries(fields).map(([no, Value]) => ({ Number: Number(no), Value: `${Value}` })),
});
const fn = (code, more) => record(70338451, { 10: 'SHOP', 20: code, 500: 'parts', ...more });
const variable = (code, scope, name, more) =>
  record(70338458, { 10: 'SHOP', 20: scope, 30: code, 40: name, 100: 'Key Value Text', ...more });
const row = (sequence, type, parent, name, table, more) =>
  record(70338460, {
    ...{ 10: 'SHOP', 20: 'LIST', 60: sequence, 100: type },
    ...{ 150: `/RESPONSEOBJECT${parent}`, 50: name, 200: table, ...more },
  });
const ROWS = [
  row(10, 'RecordNode', '', 'parts', 27),
  row(20, 'Element', '/parts', 'number', 27, { 210: 1, 40: 'Yes' }),
  row(30, 'Element', '/parts/info', 'origin', 27, { 210: 95, 600: 'Yes', 610: 'NO' }),
  row(40, 'RecordNode', '/parts', 'notes', 50100),
  row(50, 'Element', '/parts/notes', 'noteId', 50100, { 210: 1, 40: 'Yes' }),
  row(60, 'Element', '/parts', 'number', 50100, { 210: 2 }),
  row(70, 'Element', '/parts/notes', 'text', 50100, { 210: 3, 491: 'Scramble' }),
];

test('a simulated export fills the item table and a nested one, and copies no secret', async () => {
  const { url, requests } = await serve(
    json({ parts: [{ number: 'oar', notes: [{ noteId: 5 }] }] }),
  );
  const { run, read, write, rows, notes } = await imported([
    record(70338452, { 1: 'SHOP', 20: 'Bearer Token', 40: url, 120: 'exported-secret' }),
    fn('LIST'),
    variable('LIST', 'URL Parameter', 'api_key', { 210: 'exported-secret' }),
    variable('LIST', 'URL Parameter', 'q', { 210: `a\${HOME}` }),
    variable('LIST', 'URL Parameter', 'off', { 210: 'x', 300: 'No' }),
    ...ROWS,
  ]);
  expect(read(CONFIG)).not.toContain('exported-secret');
  expect(notes).toContain('mapping row 70 is left out, as Scramble computed text');

  write('.env', 'SHOP_TOKEN=shop-token\nSHOP_API_KEY=shop-key');
  expect((await run('sync')).code).toBe(0);
  expect([...requests[0].query]).toEqual([
    ['api_key', 'shop-key'],
    ['q', `a\${HOME}`],
  ]);
  expect(await rows('select no, origin from item')).toEqual([['OAR', 'NO']]);
  expect(await rows('select note_id, number from shop_notes')).toEqual([['5', 'oar']]);
});

test('a function that writes, or that could list only part, is not synced', async () => {
  const like = { 310: 'LIST' };
  const { read } = await imported([
    fn('LIST'),
    fn('../WRITE', { ...like, 530: 'POST' }),
    fn('CHAINED', { ...like, 410: 'LIST' }),
    fn('ONE', like),
    variable('ONE', 'URL Path', 'id', { 200: 'Parameter Record', 220: 18, 230: 1 }),
    fn('ORPHAN', like),
    variable('ORPHAN', 'Body', 'a', { 100: 'Object', 140: 'a' }),
    ...ROWS,
  ]);
  const { functions } = parse(read(CONFIG)).connections.shop;
  expect(Object.keys(functions)).toHaveLength(5);
  expect(Object.keys(functions).filter((name) => functions[name].mapping)).toEqual(['LIST']);
});

test.each([
  ['{"a":1}', 'is not an API Engine export'],
  ['[{"Number":', 'is not an API Engine export'],
  ['[]', 'holds no API Engine function'],
  [[fn('LIST'), ...ROWS], 'list.mapping.yaml already exists'],
])('it refuses %j, and writes nothing', async (content, message) => {
  const { run, folder } = project({ 'export.json': content, 'list.mapping.yaml': 'mine' });
  expect(await run('mapping', 'import', 'export.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(folder).sort()).toEqual(['export.json', 'list.mapping.yaml']);
});
