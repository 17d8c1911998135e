import { cueTable, listRuns, messageTable, runTable } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { describe, expect, it } from 'vitest';
import { product, TOY_ROWS, toyStore } from './toy-store.ts';

describe.each(DIALECTS)('a refresh on %s', (dialect) => {
  async function setUp(count = 4) {
    const { open, rows, sql } = await testDatabase(dialect);
    const database = await open();
    const products = Array.from({ length: count }, (_, at) => product(at + 1, `P${at + 1}`));
    const web = Object.assign(toyStore(database, 'web', products), { canReadByIds: true });
    await web.sync();

    /** Does something once, after the store has given an answer and before that arrives. */
    function interpose(hook: 'afterPage' | 'afterIds', work: () => Promise<unknown>, at?: number) {
      web[hook] = async (from) => {
        if (at !== undefined && from !== at) return;
        web[hook] = async () => {};
        await work();
      };
    }
    return {
      database,
      web,
      rows,
      sql,
      interpose,
      remove: (id) => Object.assign(web, { products: web.products.filter((it) => it.id !== id) }),
      prices: async () => (await rows('item')).map((it) => it.unit_price),
      live: async () =>
        (await rows('item_extension', { sync_status: 'synced' })).map(
          (it) => `${it.external_id}:${it.item_no}`,
        ),
      backlog: async () => (await database.find(cueTable)).map(({ id }) => id),
    };
  }

  it('is not overwritten by a page that was read before it, though no time has moved', async () => {
    const { web, interpose, prices, backlog } = await setUp();
    web.products[2].price = web.products[3].price = 11;
    interpose(
      'afterPage',
      async () => {
        web.products[2].price = 12;
        expect(await web.refresh(3)).toMatchObject({ status: 'succeeded' });
      },
      2,
    );
    expect(await web.sync()).toMatchObject({ status: 'succeeded', counts: { deleted: 0 } });
    expect([await prices(), await backlog()]).toEqual([[10, 10, 12, 11], ['3']]);
  });

  it('still holds when the scan is resumed from a file that was made before it', async () => {
    const { web, interpose, prices } = await setUp();
    interpose('afterPage', () => Promise.reject(new Error('down')), 2);
    await web.sync();
    web.products[2].price = 12;
    await web.refresh(3);
    web.products[2].price = 10;
    interpose('afterPage', async () => Object.assign(web.products[2], { price: 12 }), 2);
    expect(await web.sync()).toMatchObject({ reason: 'resumed where the last run stopped' });
    expect(await prices()).toEqual([10, 10, 12, 10]);
  });

  it('does not overwrite a scan that began and ended while its answer was on the way', async () => {
    const { web, interpose, prices, backlog } = await setUp();
    web.products[0].price = 11;
    interpose('afterIds', async () => {
      web.products[0].price = 12;
      await web.sync();
      expect(await prices()).toEqual([10, 10, 10, 10]);
    });
    await web.refresh(1);
    expect([await prices(), await backlog()]).toEqual([[11, 10, 10, 10], ['1']]);
    await web.refresh(1);
    expect(await prices()).toEqual([12, 10, 10, 10]);
  });

  it('keeps a record that it created from the end of a scan that lacks it', async () => {
    const { web, interpose, live, remove } = await setUp(2);
    interpose('afterPage', async () => {
      web.products = [...web.products, product(5, 'P5')];
      await web.refresh(5);
      // The scan cannot learn of it by id either.
      remove(5);
    });
    expect((await web.sync()).counts.deleted).toBe(0);
    expect(await live()).toEqual(['1:P1', '2:P2', '5:P5']);
  });

  it('keeps a record that came back from a scan that has just found it gone', async () => {
    const { web, interpose, live, remove } = await setUp(2);
    const all = web.products;
    remove(2);
    interpose('afterIds', () => Object.assign(web, { products: all }).refresh(2));
    expect((await web.sync()).counts.deleted).toBe(0);
    expect(await live()).toEqual(['1:P1', '2:P2']);
  });

  it.each([
    ['was stored', 4],
    ['was never stored', 5],
  ])('keeps a stale page from bringing back a deleted record that %s', async (_, id) => {
    const { web, interpose, live, remove } = await setUp();
    Object.assign(web, { pageSize: 10, products: [...web.products, product(5, 'P5')] });
    interpose('afterPage', () => remove(id).refresh(id));
    await web.sync();
    expect(await live()).toEqual(
      [1, 2, 3, 4, 5].filter((it) => it !== id).map((it) => `${it}:P${it}`),
    );
  });

  it('leaves records to the next scan, which finds what no delivery told of', async () => {
    const { web, prices, live, remove } = await setUp(2);
    await web.refresh(1, 2);
    web.products[0].price = 11;
    await remove(2).sync();
    expect([await prices(), await live()]).toEqual([[11, 10], ['1:P1']]);
  });

  it('keeps no record from a scan once it has failed or been killed', async () => {
    const { web, sql, interpose, prices } = await setUp(2);
    web.products[0].price = web.products[1].price = 11;
    await sql(`update shelfsync_stream set refresh = '{"runId":9,"ids":["1"]}'`);
    await web.sync();
    expect(await prices()).toEqual([11, 11]);

    web.products[1].price = 12;
    interpose('afterIds', () => Promise.reject(new Error('down')));
    interpose('afterPage', async () => expect((await web.refresh(2)).status).toBe('failed'));
    await web.sync();
    expect(await prices()).toEqual([11, 12]);
  });

  it('gives a re-created product its item, whichever of scan and refresh meets it', async () => {
    const { web, interpose, live, backlog } = await setUp(2);
    web.products = [product(7, 'P1'), product(8, 'P2')];
    interpose('afterPage', () => web.refresh(7));
    await web.sync();
    await web.refresh(...(await backlog()));
    expect(await live()).toEqual(['7:P1', '8:P2']);
  });

  it('is left the successor of a record that it read while a scan was asking about it', async () => {
    const { web, interpose, live, backlog } = await setUp(2);
    web.products = [product(1, 'P1'), product(8, 'P2')];
    interpose('afterIds', () => web.refresh(2));
    expect(await web.sync()).toMatchObject({ status: 'succeeded' });
    expect([await live(), await backlog()]).toEqual([['1:P1'], ['8']]);
    await web.refresh(8);
    expect(await live()).toEqual(['1:P1', '8:P2']);
  });

  it('keeps its own waiting record while a scan ends', async () => {
    const { web, interpose, live } = await setUp(2);
    web.products = [product(1, 'P1'), product(8, 'P2')];
    interpose('afterIds', async () => interpose('afterIds', () => web.sync()));
    expect(await web.refresh(8)).toMatchObject({ status: 'succeeded' });
    expect(await live()).toEqual(['1:P1', '8:P2']);
  });

  it('waits for a sync once the mapping or the store has changed', async () => {
    const { web, prices } = await setUp(1);
    web.products[0].price = 11;
    web.id = 'another';
    expect((await web.refresh(1)).errorCode).toBe('NEEDS_SYNC');
    web.id = 'web';
    web.useMapping({ mappings: TOY_ROWS.filter(({ field }) => field !== 'description') });
    expect([(await web.refresh(1)).errorCode, await prices()]).toEqual(['NEEDS_SYNC', [10]]);
  });

  it('refuses to delete most of a store', async () => {
    const { web, live } = await setUp(22);
    const ids = web.products.splice(0).map(({ id }) => id);
    expect((await web.refresh(...ids)).errorCode).toBe('MASS_DELETE');
    expect(await live()).toHaveLength(22);
  });

  it('is listed apart from a scan under way, and only the latest thousand are kept', async () => {
    const { database, web, interpose } = await setUp(1);
    const { name: _, ...first } = await web.refresh(1);
    const copies = Array.from({ length: 999 }, (_, at) => ({ ...first, id: first.id + at + 1 }));
    await database.transaction(async (transaction) => {
      await transaction.insert(runTable, copies);
      await transaction.insert(messageTable, [{ runId: first.id, no: 1, connection: 'web' }]);
    });
    interpose('afterPage', async () => {
      await web.refresh(1);
      expect(await listRuns(database)).toMatchObject([{ status: 'running' }, { id: 1 }]);
    });
    expect((await web.sync()).status).toBe('succeeded');
    const kept = await listRuns(database, { refreshes: true });
    expect([kept.length, kept.at(-1).id, await database.count(messageTable)]).toEqual([1000, 3, 0]);
  });
});
