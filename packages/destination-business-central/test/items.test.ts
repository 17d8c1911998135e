import { DIALECTS } from '@shelfsync/database/test/databases';
import { deliveriesOf, destinationStatus, listDeliveryProblems } from '@shelfsync/delivery';
import { describe, expect, test } from 'vitest';
import { errorResult } from '../simulator/index.ts';
import { erp, writes } from './erp.ts';

const BELL = { no: 'BELL', description: 'Bell', unit_price: 9.5, unit_cost: 4, blocked: false };
const RED = { item_no: 'BELL', code: 'RED', description: 'Red' };

async function withBell(settings, options) {
  const it = await erp(settings, options);
  await it.put('item', BELL);
  await it.put('item_variant', RED);
  const edit = (change) => it.sets.items.update(it.sets.items.find('BELL').id, change);
  return { ...it, edit, bell: () => it.sets.items.find('BELL') };
}

describe.each(DIALECTS)('on %s', (dialect) => {
  test('a new item is created with its variants and defaults, and an idle run writes nothing', async () => {
    const { deliver, bell, sets, database } = await withBell({}, { dialect });
    expect(await deliver()).toMatchObject({ status: 'succeeded', counts: { created: 2 } });
    expect(bell()).toMatchObject({
      displayName: 'Bell',
      unitPrice: 9.5,
      inventoryPostingGroupCode: 'RESALE',
    });
    expect(sets.itemVariants.all).toMatchObject([
      { itemId: bell().id, code: 'RED', description: 'Red' },
    ]);

    expect(await deliver()).toMatchObject({ sent: [], counts: { unchanged: 2 } });
    expect(await deliveriesOf(database, 'item', { no: 'BELL' })).toMatchObject([
      { destination: 'erp', status: 'delivered' },
    ]);
    expect(await destinationStatus(database, 'erp')).toMatchObject({ records: 2, failures: 0 });
  });
});

test('only the fields that the store changed are patched, so edits in the ERP stay', async () => {
  const { deliver, put, bell, edit } = await withBell();
  await deliver();
  edit({ displayName: 'Brass bell' });
  await put('item', { no: 'BELL', unit_price: 11, gtin: '4006381333931' });

  const { sent, counts } = await deliver();
  expect(sent.map(({ body }) => body)).toEqual(
    Array(2).fill({ unitPrice: 11, gtin: '4006381333931' }),
  );
  expect(sent.map(({ headers }) => headers['if-match'])).not.toContain('*');
  expect(counts).toMatchObject({ updated: 1, unchanged: 1 });
  expect(bell()).toMatchObject({ displayName: 'Brass bell', unitPrice: 11 });

  await put('item', { no: 'BELL', gtin: null });
  expect((await deliver()).sent).toMatchObject([{ body: { gtin: '' } }]);
});

test('items.update chooses the fields, and one that is added later catches up', async () => {
  const { deliver, put, bell } = await withBell({ items: { update: ['unitPrice'] } });
  await deliver();
  await put('item', { no: 'BELL', description: 'Horn', unit_price: 12 });
  await put('item_variant', { ...RED, description: 'Crimson' });
  expect((await deliver()).sent.map(({ body }) => body)).toEqual([{ unitPrice: 12 }]);
  await deliver({ settings: { items: { update: ['description'] } } });
  expect(bell().displayName).toBe('Horn');
});

test('an item that the ERP has is linked and never written, until it is adopted', async () => {
  const { deliver, put, sets, bell } = await withBell();
  sets.items.add({ number: 'BELL', displayName: 'Theirs', unitCost: 4, gtin: '1' });
  expect((await deliver()).sent).toMatchObject([{ body: { code: 'RED' } }]);
  await put('item', { no: 'BELL', unit_price: 20 });
  expect((await deliver()).sent).toEqual([]);

  const { sent } = await deliver({ settings: { items: { adopt: true } } });
  expect(sent.map(({ body }) => body)).toEqual([{ displayName: 'Bell', unitPrice: 20 }]);
  expect(bell().gtin).toBe('1');
});

test('an item that someone creates just before its POST is linked', async () => {
  const { deliver, sets, simulator, states } = await withBell();
  const stop = simulator.onCall((call) => {
    if (!writes('POST', 'items')(call)) return;
    sets.items.add({ number: 'BELL', displayName: 'Theirs' });
    stop();
  });
  expect((await deliver()).status).toBe('succeeded');
  expect(await states({ tableName: 'item' })).toMatchObject([{ stage: 'linked' }]);
});

test('an item whose answer was lost is still ours, and a lost patch is undone when the store reverts', async () => {
  const { deliver, put, simulator, bell } = await withBell();
  const killAfter = async (method) => {
    const stop = new AbortController();
    simulator.onOperation((operation) => void (operation.method === method && stop.abort()));
    expect((await deliver({ signal: stop.signal })).status).toBe('interrupted');
    simulator.heal();
  };
  await killAfter('POST');
  await put('item', { no: 'BELL', unit_price: 10 });
  await deliver();
  expect(bell().unitPrice).toBe(10);

  await put('item', { no: 'BELL', unit_price: 99 });
  await killAfter('PATCH');
  expect(bell().unitPrice).toBe(99);
  await put('item', { no: 'BELL', unit_price: 10 });
  await deliver();
  expect(bell().unitPrice).toBe(10);
});

test('a refused item is a reject in the words of the ERP, and is tried again only when asked or changed', async () => {
  const { deliver, put, sets, database } = await withBell();
  await put('item', { no: 'BELL', unit_price: -1 }, { no: 'HORN', description: 'Horn' });
  expect(await deliver()).toMatchObject({ status: 'partial', counts: { created: 1, rejected: 1 } });
  expect(await listDeliveryProblems(database)).toMatchObject([
    {
      key: { no: 'BELL' },
      status: 'rejected',
      reason: 'unitPrice must be greater than or equal to 0.',
    },
  ]);
  expect(await deliver()).toMatchObject({ status: 'partial', sent: [] });
  expect((await deliver({ retryRejects: true })).sent).toHaveLength(1);

  await put('item', BELL);
  expect((await deliver()).status).toBe('succeeded');
  expect(sets.itemVariants.all).toHaveLength(1);
  expect(await listDeliveryProblems(database)).toEqual([]);
});

test('a server that stops a batch at its first failure still gets every good item', async () => {
  const { deliver, put, simulator } = await erp();
  simulator.onCall(({ headers }) => void delete headers.prefer);
  await put(
    'item',
    ...Array.from({ length: 20 }, (_, at) => ({ no: `I${at}`, unit_price: at % 2 ? 1 : -1 })),
  );
  expect((await deliver()).counts).toMatchObject({ created: 10, rejected: 10 });
});

test('a reject ends with its row', async () => {
  const { deliver, put, sql, database } = await erp();
  await put('item', { no: 'BAD', unit_price: -1 });
  await deliver();
  await sql('delete from item');
  await deliver();
  expect(await listDeliveryProblems(database)).toEqual([]);
});

test('a locked cost does not hold back the price', async () => {
  const { deliver, put, edit, bell } = await withBell();
  await deliver();
  edit({ inventory: 3 });
  await put('item', { no: 'BELL', unit_cost: 5, unit_price: 12 });
  const { notes } = await deliver();
  expect(notes).toMatchObject([
    { kind: 'rejected', reason: expect.stringMatching(/^unitCost: You cannot/) },
  ]);
  expect(bell()).toMatchObject({ unitPrice: 12, unitCost: 4 });
});

test('a value that a template overrules is patched, and a category is sent by its id', async () => {
  const { deliver, simulator, bell } = await withBell({
    items: { defaults: { itemCategoryCode: 'web' } },
  });
  simulator.company.itemTemplate = { blocked: true };
  expect((await deliver()).counts).toMatchObject({ created: 2, rejected: 0 });
  expect(bell()).toMatchObject({ blocked: false, itemCategoryCode: 'WEB' });
});

test.each([
  ['a deadlock', { status: 409, code: 'Internal_ServerError', message: 'Deadlocked.' }],
  ['throttling', { status: 429, code: 'Application_TooManyRequests', message: 'Slow down.' }],
  ['a timeout', { status: 408, code: 'Unknown', message: 'Cancelled.' }],
])('%s in a part of a batch is retried', async (_, error) => {
  const { deliver, simulator, sets } = await withBell();
  let left = 2;
  simulator.onOperation(({ method }) =>
    method === 'POST' && left-- > 0 ? errorResult(error) : undefined,
  );
  expect(await deliver()).toMatchObject({ status: 'succeeded', counts: { created: 2 } });
  expect(sets.items.all).toHaveLength(1);
});

test('a missing permission fails the run and rejects nothing', async () => {
  const { deliver, simulator } = await withBell();
  const error = { status: 403, code: 'Internal_ServerError', message: 'You lack Insert on Item.' };
  simulator.onOperation(({ method }) => (method === 'POST' ? errorResult(error) : undefined));
  expect(await deliver()).toMatchObject({
    status: 'failed',
    errorCode: 'DENIED',
    counts: { rejected: 0 },
  });
  simulator.heal();
  expect((await deliver()).counts.created).toBe(2);
});

test('a full run reports what differs or is missing, and a retry creates the item again with its variants', async () => {
  const { deliver, put, simulator, sets } = await withBell();
  await put('item', { no: 'HORN', description: 'Horn' }, { no: 'PUMP' });
  await deliver();
  sets.items.update(sets.items.find('HORN').id, { displayName: 'Klaxon' });
  sets.items.update(sets.items.find('PUMP').id, { number: 'PUMP2' });
  simulator.company.removeItem('BELL');

  const { notes, sent, status } = await deliver({ full: true });
  expect([status, sent]).toEqual(['partial', []]);
  expect(notes.filter(({ kind }) => kind !== 'rejected')).toMatchObject([
    { kind: 'missing', key: { no: 'BELL' } },
    { kind: 'differs', values: { displayName: 'Horn' }, found: { displayName: 'Klaxon' } },
    { kind: 'differs', found: { number: 'PUMP2' } },
  ]);
  expect((await deliver({ retryRejects: true })).counts.created).toBe(2);
  expect(sets.itemVariants.all).toHaveLength(1);
});

test('a dry run says what it would send, and leaves no trace', async () => {
  const { deliver, states } = await withBell();
  const { notes, sent } = await deliver({ dryRun: true });
  expect(notes).toMatchObject([
    { kind: 'create', values: { number: 'BELL', baseUnitOfMeasureCode: 'PCS' } },
    { kind: 'create', values: { code: 'RED' } },
  ]);
  expect([sent, await states()]).toEqual([[], []]);
});

test.each([{ company: 'Other' }, { environment: 'Sandbox' }])(
  'pointing it at %o is refused',
  async (settings) => {
    const { deliver, put } = await withBell();
    await deliver();
    await put('item', { no: 'HORN' });
    expect(await deliver({ settings })).toMatchObject({ errorCode: 'WRONG_DESTINATION', sent: [] });
  },
);

test('numbers with quotes and signs are found again, across pages and on-premises', async () => {
  const { deliver, put, sets, simulator } = await erp({}, { pageSize: 2 });
  const numbers = ["O'NEIL", 'A&B=C', '50% #1', 'X+Y/Z?', 'ÄÖ (1)', '{A}'];
  for (const number of numbers) sets.items.add({ number });
  await put('item', ...numbers.map((no) => ({ no })));
  const run = await deliver({ settings: simulator.onPremises });
  expect(run).toMatchObject({ status: 'succeeded', sent: [], counts: { unchanged: 6 } });
  expect(simulator.calls.every(({ url }) => url.startsWith('/BC/api/v2.0/'))).toBe(true);
});

test('1,000 items with 3,700 variants take fewer than 100 calls', async () => {
  const { deliver, put, sets } = await erp();
  const no = (at) => `ITEM-${at % 1000}`;
  await put('item', ...Array.from({ length: 1000 }, (_, at) => ({ no: no(at), unit_price: at })));
  await put(
    'item_variant',
    ...Array.from({ length: 3700 }, (_, at) => ({ item_no: no(at), code: `V${at}` })),
  );
  const { calls, counts } = await deliver();
  expect([counts.created, sets.items.all.length, sets.itemVariants.all.length]).toEqual([
    4700, 1000, 3700,
  ]);
  expect(calls).toBe(52);
});

describe('a custom page', () => {
  async function withPage(page) {
    const pages = [{ api: 'contoso/shop/v1.0', entitySet: 'details', ...page }];
    const it = await withBell({ pages });
    const properties = Object.fromEntries(
      Object.keys(page.fields).map((name) => [name, { type: 'text', length: 40 }]),
    );
    const store = it.simulator.company.addPage('contoso/shop/v1.0/details', {
      key: page.key,
      properties,
    });
    return { ...it, store };
  }
  const row = {
    connection: 'web',
    external_id: '1',
    item_no: 'BELL',
    title: 'Bell',
    attributes: { a: 1 },
  };

  test('takes any table, and a key that is too long rejects its row alone', async () => {
    const fields = {
      store: 'connection',
      storeId: 'external_id',
      title: 'title',
      more: 'attributes',
    };
    const { deliver, put, store } = await withPage({
      table: 'item_extension',
      key: ['store', 'storeId'],
      fields,
    });
    await put('item_extension', row, { ...row, external_id: '9'.repeat(41) });
    expect((await deliver()).counts).toMatchObject({ created: 3, rejected: 1 });
    await put('item_extension', { ...row, title: 'Horn' });
    expect((await deliver()).sent).toMatchObject([{ method: 'PATCH', body: { title: 'Horn' } }]);
    expect(store.all).toMatchObject([
      { store: 'web', storeId: '1', title: 'Horn', more: '{"a":1}' },
    ]);
  });

  test('is written by one row for each key, and a deleted row gives its key up', async () => {
    const fields = { itemNo: 'item_no', title: 'title' };
    const { deliver, put, store } = await withPage({
      table: 'item_extension',
      key: ['itemNo'],
      fields,
    });
    await put('item_extension', row, { ...row, external_id: '2', title: 'Second' });
    expect((await deliver()).notes).toMatchObject([
      { reason: expect.stringMatching(/web \/ 1 already has the key BELL/) },
    ]);
    await put('item_extension', { ...row, sync_status: 'deleted' });
    expect((await deliver()).status).toBe('succeeded');
    expect(store.all).toMatchObject([{ title: 'Second' }]);
  });

  test('may take personal data, which is not remembered', async () => {
    const fields = { storeId: 'external_id', mail: 'email' };
    const { deliver, order, store, sql } = await withPage({
      table: 'sales_header',
      key: ['storeId'],
      fields,
    });
    await order({ external_id: '1' }, []);
    await deliver({ history: { bodies: 'all' } });
    expect(store.all).toMatchObject([{ mail: 'shopper@example.com' }]);
    const kept = [
      await sql('select * from shelfsync_delivery'),
      await sql('select * from shelfsync_message'),
    ];
    expect(JSON.stringify(kept)).not.toContain('shopper@');
  });
});
