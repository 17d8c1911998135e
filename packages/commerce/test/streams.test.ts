import { defineConnector, z } from '@shelfsync/connector-kit';
import { connectionStatus, streamTable } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { createSession, refreshRecords, retryRejects, syncConnection } from '@shelfsync/sync';
import { describe, expect, it } from 'vitest';
import { createConnection } from '../src/index.ts';
import { product, recordNode, TOY_ROWS } from './toy-store.ts';

const PRODUCTS = { mappings: TOY_ROWS };
const NOTES = {
  tables: [
    {
      no: 50200,
      name: 'note',
      key: ['connection', 'external_id'],
      fields: [
        { no: 1, name: 'external_id', type: 'text' },
        { no: 2, name: 'connection', type: 'text' },
        { no: 3, name: 'rank', type: 'integer' },
        { no: 4, name: 'sync_status', type: 'text' },
      ],
    },
  ],
  mappings: recordNode(10, '/notes/note', 'note', [
    ['external_id', 'id'],
    ['rank', 'rank'],
  ]),
};
const BASE = { name: 'toy', settings: z.object({}), api: () => ({ baseUrl: 'http://127.0.0.1' }) };
const CHANGES = { since: '2026-01-01T00:00:00Z' };
const range = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** One scan gives both kinds, as a connector had to before there were streams. */
const withTwoMappings = (store) =>
  defineConnector({
    ...BASE,
    describe: async () => ({ id: 'shop' }),
    mapping: () => ({ products: PRODUCTS, notes: NOTES }),
    async *scan() {
      yield { mapping: 'products', document: { products: store.products } };
      yield { mapping: 'notes', document: { notes: store.notes } };
    },
    async *changes() {
      yield store.report;
    },
  });

const withStreams = (store) =>
  defineConnector({
    ...BASE,
    async describe() {
      store.described++;
      return { id: 'shop' };
    },
    streams: () => {
      const streamOf = (name, mapping) => ({
        mapping,
        async *scan() {
          await store.onScan(name);
          yield { document: { [name]: store[name] } };
        },
        async *changes() {
          if (store.report.mapping === name) yield { deleted: store.report.deleted };
        },
        async *readByIds(_, ids) {
          yield { document: { [name]: store[name].filter(({ id }) => ids.includes(String(id))) } };
        },
      });
      return {
        products: streamOf('products', PRODUCTS),
        notes: { ...streamOf('notes', NOTES), ...store.notesStream },
      };
    },
  });

describe.each(DIALECTS)('streams on %s', (dialect) => {
  async function setUp(connectorOf = withStreams, more = {}) {
    const place = await testDatabase(dialect);
    const database = await place.open();
    const store = {
      products: range(50).map((id) => product(id, `P${id}`)),
      notes: range(100).map((id) => ({ id, rank: 1 })),
      described: 0,
      onScan: async (_name) => {},
      streams: {},
      ...more,
    };
    const connection = () =>
      createConnection({
        name: 'web',
        connector: connectorOf(store),
        settings: {},
        streams: store.streams,
      });
    const sync = (options = {}) =>
      syncConnection(database, connection(), { mode: 'full', ...options });
    const deleted = async (table) =>
      (await place.rows(table, { sync_status: 'deleted' })).map((row) => row.external_id);
    return { ...place, database, store, connection, sync, deleted, first: await sync() };
  }

  it('syncs overlapping streams of a store whose id has changed', async () => {
    const { store, sync } = await setUp((own) => ({
      ...withStreams(own),
      parallelCalls: 2,
      describe: async () => ({ id: own.id ?? 'shop', isSameAs: () => true }),
    }));
    store.id = 'moved';

    expect((await sync()).streams).toMatchObject([
      { error: null, counts: { seen: 50 } },
      { error: null, counts: { seen: 100 } },
    ]);
  });

  describe.each([
    ['streams', withStreams],
    ['two mappings', withTwoMappings],
  ])('with %s', (_, connectorOf) => {
    it('stops the loss of all products, however many other records there are', async () => {
      const { store, sync, rows } = await setUp(connectorOf);
      store.products = [];
      expect(await sync()).toMatchObject({
        status: 'failed',
        errorCode: 'MASS_DELETE',
        error: expect.stringContaining('50 of its 50 products'),
      });
      expect(await rows('item', { blocked: true })).toEqual([]);
    });

    it('deletes the reported record, and not one of another kind with its id', async () => {
      const { store, sync, deleted } = await setUp(connectorOf);
      store.notes.splice(6, 1);
      store.report = { mapping: 'notes', deleted: ['7'] };
      expect((await sync(CHANGES)).counts.deleted).toBe(1);
      expect([await deleted('item_extension'), await deleted('note')]).toEqual([[], ['7']]);
    });

    it('marks a deleted product although a record of another kind has no id', async () => {
      const { store, sync, deleted } = await setUp(connectorOf);
      store.products.pop();
      store.notes[0] = { rank: 1 };
      expect(await sync()).toMatchObject({ status: 'partial' });
      expect([await deleted('item_extension'), await deleted('note')]).toEqual([['50'], []]);
    });
  });

  it('marks nothing when a report could mean either kind of record', async () => {
    const { store, sync, deleted } = await setUp(withTwoMappings);
    store.report = { deleted: ['7', '77'] };
    expect((await sync(CHANGES)).warnings).toEqual([
      expect.stringContaining('reported 7 as deleted, but not which kind'),
    ]);
    expect([await deleted('item_extension'), await deleted('note')]).toEqual([[], ['77']]);
  });

  it('describes the store once, and counts each stream', async () => {
    const { first, store } = await setUp();
    expect(store.described).toBe(1);
    expect(first).toMatchObject({
      counts: { created: 150 },
      streams: [
        { name: 'products', mode: 'full', status: 'succeeded', counts: { created: 50 } },
        { name: 'notes', mode: 'full', status: 'succeeded', counts: { created: 100 } },
      ],
    });
  });

  it.each(['notes', 'products'])('keeps a failure of %s to that stream', async (failing) => {
    const { store, sync, deleted, database } = await setUp();
    store.products.pop();
    store.notes.pop();
    store.onScan = async (name) => {
      if (name === failing) throw new Error('It is down.');
    };
    expect(await sync()).toMatchObject({ status: 'failed', error: `${failing}: It is down.` });
    expect([await deleted('item_extension'), await deleted('note')]).toEqual(
      failing === 'notes' ? [['50'], []] : [[], ['100']],
    );
    const { failures, streams } = await connectionStatus(database, 'web');
    expect([failures, streams.filter((it) => it.failures > 0).map(({ name }) => name)]).toEqual([
      1,
      [failing],
    ]);
  });

  it('runs one stream while another is under way, but not the same one twice', async () => {
    const { store, sync } = await setUp();
    const inner = [];
    store.onScan = async (name) => {
      if (name === 'products')
        inner.push(await sync({ streams: ['notes'] }), await sync({ streams: ['products'] }));
    };
    expect(await sync({ streams: ['products'] })).toMatchObject({
      status: 'succeeded',
      counts: { unchanged: 50, deleted: 0 },
    });
    expect(inner).toMatchObject([{ counts: { unchanged: 100 } }, { errorCode: 'BUSY' }]);
  });

  it('runs an optional stream only when it is named, and leaves it out of the counts', async () => {
    const { store, sync, first, rows, database } = await setUp(withStreams, {
      notesStream: { optional: true },
    });
    expect([first.streams.length, await rows('note')]).toEqual([1, []]);
    store.streams = { notes: {} };
    expect(await sync()).toMatchObject({
      counts: { seen: 50 },
      streams: [{}, { counts: { created: 100 } }],
    });
    expect((await connectionStatus(database, 'web')).records).toBe(50);
  });

  it.each([
    ['reported', ['7']],
    ['never', []],
  ])(
    'with deletions: %s, takes no record as deleted for being missing',
    async (deletions, expected) => {
      const { store, sync, deleted } = await setUp(withStreams, { notesStream: { deletions } });
      store.notes = [];
      await sync();
      store.report = { mapping: 'notes', deleted: ['7'] };
      await sync(CHANGES);
      expect(await deleted('note')).toEqual(expected);
    },
  );

  it('reads records by id outside a scan, and leaves the watermark where it was', async () => {
    const { store, database, connection, rows, deleted } = await setUp();
    const progress = async () =>
      (await database.find(streamTable)).map(({ runId, ...state }) => state);
    const before = await progress();
    store.products[0].price = store.products[1].price = 11;
    store.products.pop();
    const web = connection();
    const run = await refreshRecords(
      database,
      web,
      web.streams[0],
      ['1', '50', '999'],
      createSession(),
    );
    expect(run).toMatchObject({ mode: 'refresh', counts: { seen: 1, updated: 1, deleted: 1 } });
    expect(await rows('item', { unit_price: 11 })).toMatchObject([{ no: 'P1' }]);
    expect([await deleted('item_extension'), await progress()]).toEqual([['50'], before]);
  });

  it("keeps one stream's rejects through another's scan, and retries them", async () => {
    const { store, sync, database, connection } = await setUp();
    store.notes[0].rank = 'high';
    await sync();
    expect(await sync({ streams: ['products'] })).toMatchObject({ status: 'succeeded' });
    expect((await retryRejects(database, connection())).streams).toMatchObject([
      { name: 'notes', counts: { rejected: 1 } },
    ]);
  });
});
