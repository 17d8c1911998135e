import { EventEmitter, once } from 'node:events';
import { streamKey } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { RunQueue } from '@shelfsync/sync';
import { describe, expect, it } from 'vitest';
import { product, toyStore } from './toy-store.ts';

const TABLES = ['item', 'item_extension', 'item_variant', 'item_variant_extension'];

/** Both sell MUG and TEE, and each has a product without a SKU whose handle is the other's too. */
function twoStores(database) {
  const products = (title) => [
    product(1, 'MUG', [], { title }),
    product(2, null, [], { title, handle: 'cap' }),
    product(3, 'TEE', [[31, 'TEE-S']], { title }),
    product(4, title),
    product(5, `${title}-2`),
  ];
  return ['web', 'outlet'].map((name) => toyStore(database, name, products(name)));
}

function syncAll(stores, options = {}) {
  const queue = new RunQueue();
  return Promise.all(stores.map((store) => store.sync({ ...options, queue })));
}

/** Has `slow` give no page until `quick` has been asked for the one at `from`. */
function outrun(slow, quick, from, act = () => {}) {
  const events = new EventEmitter();
  const asked = once(events, 'asked');
  slow.onPage = () => asked;
  quick.onPage = async (at) => {
    if (at !== from) return;
    events.emit('asked');
    act();
  };
}

describe.each(DIALECTS)('on %s', (dialect) => {
  it('gives the rows and runs of one sync after another, though the later store answers first', async () => {
    const outcomeOf = async (sync) => {
      const { open, rows } = await testDatabase(dialect);
      const runs = await sync(twoStores(await open()));
      return {
        runs: runs.map(({ id, status, counts, tables }) => ({ id, status, counts, tables })),
        rows: await Promise.all(TABLES.map((table) => rows(table))),
      };
    };
    const serial = await outcomeOf(async ([web, outlet]) => [
      await web.sync(),
      await outlet.sync(),
    ]);
    const overlapped = await outcomeOf(([web, outlet]) => {
      outrun(web, outlet, 4);
      return syncAll([web, outlet]);
    });

    expect(overlapped).toEqual(serial);
    expect(serial.rows[0]).toContainEqual(
      expect.objectContaining({ no: 'MUG', description: 'web' }),
    );
  });

  it('holds no more than six locks, however many connections there are', async () => {
    const database = await (await testDatabase(dialect)).open();
    const stores = [...'abcdefgh'].map((name) => toyStore(database, name, [product(1, name)]));
    let locked: boolean[] = [];
    outrun(stores[0], stores[5], 0);
    const wait = stores[0].onPage;
    stores[0].onPage = async () => {
      await wait();
      locked = await Promise.all(
        stores.map(({ id }) => database.isLocked(streamKey(id, 'products'))),
      );
    };

    const runs = await syncAll(stores);
    expect(locked).toEqual([true, true, true, true, true, true, false, false]);
    expect(runs.map(({ id, counts }) => id * counts.created)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });
});

describe('a connection that reads ahead', () => {
  async function setUp() {
    const { open, rows } = await testDatabase();
    const database = await open();
    const [web, outlet] = twoStores(database);
    return { database, rows, web, outlet };
  }

  it('keeps the pages from before its failure, and resumes after them', async () => {
    const { web, outlet } = await setUp();
    outrun(web, outlet, 4, () => {
      throw new Error('Down');
    });

    expect(await syncAll([web, outlet])).toMatchObject([
      { status: 'succeeded' },
      { error: 'Down', counts: { seen: 4 } },
    ]);
    outlet.onPage = async () => {};
    await outlet.sync();
    expect(outlet.reads[1]).toEqual({ mode: 'full', checkpoint: 4 });
  });

  it('writes its records although the one before it fails', async () => {
    const { web, outlet } = await setUp();
    web.onPage = () => Promise.reject(new Error('Down'));

    expect(await syncAll([web, outlet])).toMatchObject([
      { error: 'Down' },
      { counts: { seen: 5 } },
    ]);
  });

  it('writes nothing when it is stopped before its turn, and misses nothing next time', async () => {
    const { rows, web, outlet } = await setUp();
    const stop = new AbortController();
    outrun(web, outlet, 4, () => stop.abort());

    const stopped = await syncAll([web, outlet], { signal: stop.signal });
    expect(stopped.map(({ status }) => status)).toEqual(['interrupted', 'interrupted']);
    expect(await rows('item_extension')).toEqual([]);
    await syncAll([web, outlet]);
    expect(await rows('item_extension')).toHaveLength(10);
  });

  it('is tried again in its turn if its stream was locked', async () => {
    const { database, web, outlet } = await setUp();
    const lock = await database.lock(streamKey('outlet', 'products'));
    web.onPage = async (from) => void (from === 4 && (await lock.release()));

    expect((await syncAll([web, outlet])).map(({ error }) => error)).toEqual([null, null]);
  });

  it('is the one refused if both point at one store, though it is the first to be answered', async () => {
    const { web, outlet } = await setUp();
    const events = new EventEmitter();
    const answered = once(events, 'answered');
    web.describe = () => answered.then(() => ({ id: 'one' }));
    outlet.describe = async () => {
      setImmediate(() => events.emit('answered'));
      return { id: 'one' };
    };

    const runs = await syncAll([web, outlet]);
    expect(runs.map(({ errorCode }) => errorCode)).toEqual([undefined, 'WRONG_STORE']);
  });
});
