import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { expect, it } from 'vitest';
import { product, toyStore } from './toy-store.ts';

/** Each is large enough to be committed alone. */
const heavy = (id) => product(id, `P${id}`, [[`${id}1`, 'S']], { sizes: Array(40_000).fill(0) });

it.each(DIALECTS)(
  'commits a large page in parts, and its checkpoint last, on %s',
  async (dialect) => {
    const { open, rows, sql } = await testDatabase(dialect);
    const web = toyStore(await open(), 'web', ['1', '2', '3'].map(heavy));
    web.pageSize = 3;
    const stop = new AbortController();
    const onEvent = ({ type, run }) =>
      type === 'progress' && run.counts.created > 0 && stop.abort();
    expect(await web.sync({ signal: stop.signal, onEvent })).toMatchObject({
      status: 'interrupted',
    });
    expect(await rows('item')).toMatchObject([{ no: 'P1' }]);

    expect(await web.sync()).toMatchObject({
      status: 'succeeded',
      counts: { created: 2, deleted: 0 },
    });
    expect(web.reads[1].checkpoint).toBeUndefined();
    expect(await rows('item_variant')).toHaveLength(3);
    expect((await web.sync()).counts).toMatchObject({ seen: 3, unchanged: 3 });

    // Only the products that must be mapped are split, and the others are counted once.
    await sql("update item set description = 'Edited' where no <> 'P2'");
    expect((await web.sync()).counts).toMatchObject({
      seen: 3,
      updated: 2,
      unchanged: 1,
      deleted: 0,
    });
  },
);
