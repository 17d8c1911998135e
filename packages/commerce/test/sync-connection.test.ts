import { connectionStatus, listRuns } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { describe, expect, it } from 'vitest';
import { product, TOY_ROWS, toyStore } from './toy-store.ts';

const HOUR = 60 * 60 * 1000;
const PLAIN = { mode: undefined };

describe.each(DIALECTS)('a run on %s', (dialect) => {
  async function setUp() {
    const place = await testDatabase(dialect);
    const database = await place.open();
    // A day apart, so that an incremental run finds only the last.
    const products = [1, 2, 3, 4, 5].map((id) =>
      product(id, `P${id}`, [], { updated: `2026-01-0${id}T00:00:00Z` }),
    );
    const web = toyStore(database, 'web', products);
    const failAt = (index) => {
      web.onPage = async (from) => {
        if (from !== index) return;
        web.onPage = async () => {};
        throw new Error('The store is down.');
      };
    };
    const column = async (table, field) => (await place.rows(table)).map((row) => row[field]);
    return { ...place, database, web, failAt, column };
  }

  it('scans in full when that is due or cheap, and otherwise reads changes', async () => {
    const { web } = await setUp();
    const clock = skippingClock();
    const next = async () => (await web.sync({ ...PLAIN, clock })).reason;
    expect(await next()).toBe('no scan has completed yet');
    expect(await next()).toBe('the last scan is recent');
    await clock.sleep(24 * HOUR);
    expect(await next()).toBe('the last scan is older than fullEvery');
    web.useMapping({ mappings: TOY_ROWS.filter(({ field }) => field !== 'unit_price') });
    expect((await web.sync({ mode: 'incremental', clock })).mode).toBe('incremental');
    expect(await next()).toBe('the mapping or its parameters changed');
    expect(await next()).toBe('the last scan is recent');
    web.scanCalls = 10;
    expect(await next()).toBe('a scan takes only a few calls');
  });

  it("reads changes from the store's time less the overlap, and holds it after a failure", async () => {
    const { web, failAt } = await setUp();
    const clock = { now: () => 0, sleep: async () => {} };
    await web.sync({ clock });
    web.products[0].updated = web.products[1].updated = '2026-03-01T00:00:00Z';
    failAt(2);
    for (const _ of [1, 2, 3]) await web.sync({ mode: 'incremental', clock });
    expect(web.reads.slice(1, 3)).toEqual([
      { mode: 'incremental', since: '2026-01-04T23:55:00Z', checkpoint: undefined },
      { mode: 'incremental', since: '2026-01-04T23:55:00Z', checkpoint: 2 },
    ]);
  });

  it('resumes a scan at its checkpoint, and deletes none of what came before', async () => {
    const { web, failAt, column } = await setUp();
    await web.sync();
    failAt(4);
    expect(await web.sync()).toMatchObject({ status: 'failed', error: 'The store is down.' });
    web.reads = [];
    expect(await web.sync(PLAIN)).toMatchObject({ mode: 'full', counts: { seen: 1, deleted: 0 } });
    expect(web.reads.filter(({ mode }) => mode === 'full')).toEqual([
      { mode: 'full', checkpoint: 4 },
    ]);
    expect(await column('item', 'blocked')).not.toContain(true);
  });

  it('scans again when the store has changed behind the checkpoint', async () => {
    const { web, failAt, column } = await setUp();
    failAt(4);
    await web.sync();
    Object.assign(web.products[0], { price: 11, updated: '2026-03-01T00:00:00Z' });
    web.products[1].price = 12;
    expect(await web.sync()).toMatchObject({ status: 'succeeded' });
    expect(await column('item', 'unit_price')).toEqual([11, 12, 10, 10, 10]);
  });

  it('counts the rejects from before the checkpoint, since the tables lack them', async () => {
    const { web, failAt } = await setUp();
    web.products[0].price = 'call us';
    failAt(4);
    await web.sync();
    expect(await web.sync()).toMatchObject({ status: 'partial', counts: { seen: 2, rejected: 1 } });
  });

  it('notices a deletion behind the checkpoint, though a reject evens out the count', async () => {
    const { web, column } = await setUp();
    web.products[0].price = 'call us';
    const stop = new AbortController();
    const onEvent = ({ run }) => run?.counts.seen === 5 && stop.abort();
    await web.sync({ signal: stop.signal, onEvent });
    web.products.splice(1, 1);
    await web.sync();
    expect(await column('item', 'blocked')).toEqual([true, false, false, false]);
  });

  it.each([
    ['that a plain run began', PLAIN, 0],
    ['from over an hour ago', {}, 2 * HOUR],
  ])('starts a scan that is asked for afresh, after one %s', async (_, first, pauseMs) => {
    const { web, failAt, column } = await setUp();
    const clock = skippingClock();
    failAt(4);
    await web.sync({ ...first, clock });
    await clock.sleep(pauseMs);
    web.products[0].price = 11;
    await web.sync({ clock });
    expect(await column('item', 'unit_price')).toEqual([11, 10, 10, 10, 10]);
  });

  it('starts afresh when a checkpoint leads nowhere three times', async () => {
    const { web, failAt } = await setUp();
    for (const _ of [1, 2, 3, 4]) {
      failAt(2);
      await web.sync();
    }
    await web.sync();
    expect(web.reads.map(({ checkpoint }) => checkpoint)).toEqual([undefined, 2, 2, 2, undefined]);
  });

  it('stops at a commit when it is told to', async () => {
    const { web, column } = await setUp();
    const stop = new AbortController();
    const onEvent = ({ run }) => run?.counts.seen === 2 && stop.abort();
    expect(await web.sync({ signal: stop.signal, onEvent })).toMatchObject({
      status: 'interrupted',
    });
    expect(await column('item', 'no')).toEqual(['P1', 'P2']);
  });

  it('never overlaps another run of the same connection', async () => {
    const { web, open, database } = await setUp();
    const second = toyStore(await open(), 'web');
    const seen = [];
    web.onPage = async (from) => {
      if (from > 0) return;
      seen.push((await second.sync()).errorCode, (await listRuns(database))[0].status);
    };
    expect(await web.sync()).toMatchObject({ status: 'succeeded' });
    expect(seen).toEqual(['BUSY', 'running']);
  });

  it('waits for the lock when it is asked to', async () => {
    const { web, open } = await setUp();
    const second = toyStore(await open(), 'web', web.products);
    const runs = await Promise.all([web, second].map((it) => it.sync({ lockWaitMs: 100_000 })));
    expect(runs.map(({ counts }) => [counts.created, counts.unchanged]).sort()).toEqual([
      [0, 5],
      [5, 0],
    ]);
  });

  it('cannot commit once another run has taken over', async () => {
    const { web, sql, column } = await setUp();
    web.onPage = () => sql('update shelfsync_stream set run_id = 99');
    expect(await web.sync()).toMatchObject({ status: 'failed', errorCode: 'SUPERSEDED' });
    expect(await column('item', 'no')).toEqual([]);
    expect(await sql("select id from shelfsync_run where status = 'failed'")).toEqual([]);
  });

  it('refuses another store under the same name, until that is accepted', async () => {
    const { web } = await setUp();
    await web.sync();
    web.id = 'elsewhere';
    expect((await web.sync()).error).toMatch(/another store, elsewhere.*--accept-store/);
    expect(await web.sync({ acceptStore: true })).toMatchObject({ status: 'succeeded' });
    expect(await web.sync()).toMatchObject({ status: 'succeeded' });
  });

  it('refuses a known store under a new name, until it is said to be renamed', async () => {
    const { web, database, column } = await setUp();
    await web.sync();
    const shop = Object.assign(toyStore(database, 'shop', web.products), { id: web.id });
    expect((await shop.sync()).error).toMatch(/renamedFrom: web/);
    shop.options.renamedFrom = 'web';
    for (const _ of [1, 2]) expect((await shop.sync()).counts).toMatchObject({ unchanged: 5 });
    expect(await column('item_extension', 'connection')).toEqual(Array(5).fill('shop'));
  });

  it('tells in a dry run what a real one then does, and writes nothing', async () => {
    const { web, open, rows, database } = await setUp();
    const dry = async () => {
      const changes = [];
      const onEvent = ({ change }) => change && changes.push(change);
      const reader = toyStore(await open({ readOnly: true }), 'web', web.products);
      return { ...(await reader.sync({ dryRun: true, onEvent })), changes };
    };
    expect((await dry()).counts).toMatchObject({ created: 5 });
    expect(await listRuns(database)).toEqual([]);
    await web.sync();
    const before = await rows('item');
    web.products[0].price = 11;
    web.products.splice(4, 1, product(6, 'P1'));
    const { changes, counts, tables } = await dry();
    expect(changes.filter(({ table }) => table === 'item')).toMatchObject([
      { kind: 'updated', key: { no: 'P1' }, fields: [{ field: 'unit_price', old: 10, new: 11 }] },
      { kind: 'created', key: { no: 'WEB-6' } },
      { kind: 'deleted', key: { no: 'P5' }, fields: [{ field: 'blocked', old: false, new: true }] },
    ]);
    expect(await rows('item')).toEqual(before);
    expect(await web.sync()).toMatchObject({ counts, tables });
  });

  it('prunes old runs, but never the last success', async () => {
    const { web, database, failAt } = await setUp();
    const options = { clock: skippingClock(), history: { keepMs: HOUR } };
    for (const fails of [false, false, true, true]) {
      await options.clock.sleep(2 * HOUR);
      if (fails) failAt(0);
      await web.sync(options);
    }
    expect((await listRuns(database)).map(({ id }) => id)).toEqual([4, 2]);
    expect(await connectionStatus(database, 'web')).toMatchObject({
      lastRun: { status: 'failed' },
      lastSuccess: { id: 2 },
      records: 5,
    });
  });
});
