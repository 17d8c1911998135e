import { readFileSync } from 'node:fs';
import { createClient } from '@libsql/client';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from './command.ts';

const example = (name) =>
  readFileSync(new URL(`../examples/rest-catalogue/${name}`, import.meta.url), 'utf8');

async function setUp(reply, changes?) {
  const parts = JSON.parse(example('parts.json')).parts;
  const server = await serve((response, request) => reply(parts, request)(response));
  const config = parse(example('shelfsync.config.yaml'));
  Object.assign(config.connections.supplier.functions.parts, changes);
  const folder = project({
    'shelfsync.config.yaml': changes ? config : example('shelfsync.config.yaml'),
    'parts.mapping.yaml': example('parts.mapping.yaml'),
    '.env': `PARTS_URL=${server.url}/v1\nPARTS_KEY=parts-key`,
  });
  async function rows(query) {
    const database = createClient({ url: `file:${folder.path('shelfsync.db')}` });
    const result = await database.execute(query).finally(() => database.close());
    return result.rows.map((row) => Array.from(row).join(' | '));
  }
  const sync = async (...flags) => (await folder.run('sync', '--json', ...flags)).json.runs[0];
  return { ...server, ...folder, parts, rows, sync };
}

function supplier(parts, { method, query, headers }) {
  if (headers['x-api-key'] !== 'parts-key') return raw('', 401);
  if (method === 'PATCH') return raw('', 204);
  const wanted = parts.filter(
    ({ id, changed }) =>
      id > Number(query.get('after')) && changed >= (query.get('changed_since') ?? ''),
  );
  return json({ parts: wanted.slice(0, 2) });
}

test('the example syncs, follows changes and deletions, and writes a price back', async () => {
  const { parts, sync, rows, run, requests } = await setUp(supplier);
  expect(await sync()).toMatchObject({ mode: 'full', counts: { created: 3 } });
  expect(await rows('select no, description, unit_price from item order by no')).toEqual([
    'BOLT-150 | Barrel bolt, 150 mm | 6.5',
    'HINGE-75 | Butt hinge, 75 mm | 4.2',
    'LATCH-3 | Gate latch | 11.95',
  ]);
  expect(
    await rows(
      'select item_no, variant_code, inventory_quantity from item_variant_extension order by external_id',
    ),
  ).toEqual(['HINGE-75 | BRASS | 240', 'HINGE-75 | ZINC | 0']);

  Object.assign(parts[1], { price: '12.50', changed: new Date().toISOString() });
  parts.pop();
  expect(await sync('--incremental')).toMatchObject({
    mode: 'incremental',
    counts: { seen: 1, updated: 1, deleted: 0 },
  });
  expect(await sync()).toMatchObject({
    reason: 'a scan takes only a few calls',
    counts: { unchanged: 2, deleted: 1 },
  });
  expect(await rows('select no from item where blocked')).toEqual(['BOLT-150']);

  await run(
    'call',
    'supplier',
    'set-price',
    '--row',
    'item_extension:supplier,12',
    '--param',
    'price=13.10',
  );
  expect(requests.at(-1)).toMatchObject({
    url: '/v1/parts/12',
    body: Buffer.from('{"price":13.10}'),
  });
});

test('a record that slips between numbered pages is not deleted', async () => {
  let deletesFirst = false;
  const numbered = (parts, { query }) => {
    if (deletesFirst && query.get('page') === '2' && parts.length === 3) parts.shift();
    return json({ parts: parts.slice(query.get('page') * 2 - 2, query.get('page') * 2) });
  };
  const inline = parse(example('parts.mapping.yaml'));
  const { sync, rows } = await setUp(numbered, {
    paging: { type: 'page' },
    since: undefined,
    mapping: inline,
  });
  await sync();
  deletesFirst = true;
  expect(await sync()).toMatchObject({ mode: 'full', counts: { deleted: 0 } });
  await sync();
  expect(await rows('select no from item where blocked')).toEqual(['HINGE-75']);
});

test('a response without the list fails the run, and deletes nothing', async () => {
  let isDown = false;
  const { sync, rows, run } = await setUp((parts, request) =>
    isDown ? json({ notices: [] }) : supplier(parts, request),
  );
  await sync();
  isDown = true;
  const { code, stdout, stderr } = await run('sync', '--full');
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('no list at /parts')]);
  expect(await rows('select no from item where blocked')).toEqual([]);
});
