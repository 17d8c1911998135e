import { brotliDecompressSync } from 'node:zlib';
import {
  changeTable,
  listChangedSubjects,
  listChanges,
  listChangesAbout,
} from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { describe, expect, it } from 'vitest';
import { product, recordNode, TOY_ROWS, toyStore } from './toy-store.ts';

const DAY_MS = 86_400_000;
const onDay = (day) => ({ clock: { now: () => day * DAY_MS, sleep: async () => {} } });
const timeOf = (day) => new Date(day * DAY_MS).toISOString();
const many = (count, prefix = 'SKU') =>
  Array.from({ length: count }, (_, at) => product(at, `${prefix}-${at}`, [[100 + at, 'S']]));
const bare = ({ kind, table, key, fields }) => ({ kind, table, key, fields });
const EXPIRED = { code: 'CURSOR_EXPIRED', message: expect.stringContaining('Export afresh') };

describe.each(DIALECTS)('the change feed on %s', (dialect) => {
  async function setUp(products) {
    const place = await testDatabase(dialect);
    const database = await place.open();
    return { ...place, database, web: toyStore(database, 'web', products) };
  }

  it('holds what a dry run announces, and nothing for an unchanged sync', async () => {
    const { database, web } = await setUp(many(3));
    let after = 0;
    async function syncAndCompare() {
      const announced = [];
      await web.sync({ dryRun: true, onEvent: ({ change }) => change && announced.push(change) });
      const { id } = await web.sync();
      const page = await listChanges(database, { after });
      expect(page.changes.map(bare)).toEqual(announced);
      for (const change of page.changes)
        expect(change).toMatchObject({ run: id, connection: 'web' });
      after = page.cursor;
      return announced;
    }
    expect(await syncAndCompare()).toHaveLength(12);
    const stored = await database.find(changeTable);
    expect(await syncAndCompare()).toEqual([]);
    expect(await database.find(changeTable)).toEqual(stored);

    web.products[0].price = 12.5;
    web.products.pop();
    const [update, ...deletions] = await syncAndCompare();
    expect(update).toEqual({
      kind: 'updated',
      table: 'item',
      key: { no: 'SKU-0' },
      fields: [{ field: 'unit_price', old: 10, new: 12.5 }],
    });
    expect(deletions.map(({ kind }) => kind)).toEqual(Array(4).fill('deleted'));
  });

  it('gives a reader each change once, while two writers commit and one fails', async () => {
    const { database, web, open } = await setUp(many(9));
    const outlet = toyStore(await open(), 'outlet', many(9, 'OUT'));
    web.onPage = async (from) => {
      if (from === 6) throw new Error('cut off');
    };
    const seen = [];
    let after = 0;
    async function readOn() {
      for (let more = true; more; ) {
        const page = await listChanges(database, { after, limit: 5 });
        seen.push(...page.changes);
        ({ cursor: after, more } = page);
      }
    }
    outlet.onPage = readOn;
    await Promise.all([web.sync(), outlet.sync()]);
    web.onPage = readOn;
    await web.sync();
    await readOn();
    expect(seen.map(({ cursor }) => cursor)).toEqual(Array.from({ length: 72 }, (_, at) => at + 1));
    expect(new Set(seen.map(({ table, key }) => table + JSON.stringify(key))).size).toBe(72);
  });

  it('refuses a cursor or a time from before what is kept, and a cursor from elsewhere', async () => {
    const { database, web } = await setUp(many(1));
    await web.sync(onDay(1));
    web.products[0].price = 11;
    await web.sync(onDay(20));
    await web.sync(onDay(40));
    await expect(listChanges(database, { after: 3 })).rejects.toMatchObject(EXPIRED);
    await expect(listChanges(database, { since: timeOf(0) })).rejects.toMatchObject(EXPIRED);
    await expect(listChanges(database, { after: 6 })).rejects.toMatchObject(EXPIRED);
    for (const query of [{}, { after: 4 }, { since: timeOf(2) }]) {
      expect(await listChanges(database, query)).toMatchObject({ changes: [{ cursor: 5 }] });
    }
    await web.sync(onDay(80));
    expect(await listChanges(database, { after: 5 })).toEqual({
      changes: [],
      cursor: 5,
      more: false,
    });
  });

  it('expires cursors when a connection is renamed, since keys hold its name', async () => {
    const { database, web } = await setUp(many(1));
    await web.sync();
    const renamed = Object.assign(toyStore(database, 'shop', web.products), { id: 'web' });
    renamed.options.renamedFrom = 'web';
    await renamed.sync();
    await expect(listChanges(database, { after: 4 })).rejects.toMatchObject(EXPIRED);
  });

  it("finds an item's changes, its variants' too", async () => {
    const { database, web } = await setUp([product(1, 'A_%', [[11, 'S']]), product(2, 'AB%')]);
    await web.sync(onDay(1));
    web.products[0].variants[0].sku = 'M';
    await web.sync(onDay(2));
    const history = await listChangesAbout(database, { field: 'item.no', value: 'A_%' }, 10);
    expect(history).toHaveLength(5);
    expect(history[0].fields).toEqual([{ field: 'sku', old: 'S', new: 'M' }]);
    const { times } = await listChangedSubjects(database, 'item.no', history[0].cursor - 1);
    expect([...times]).toEqual([['A_%', timeOf(2)]]);
  });

  it('says that a personal field changed, without its values', async () => {
    const { database, web } = await setUp([product(1, 'A', [], { maker: 'first@example.com' })]);
    const fields = [
      { no: 1, name: 'id', type: 'text' },
      { no: 2, name: 'email', type: 'text', personal: true },
    ];
    const rows = recordNode(500, '/products/product', 'maker', [
      ['id', 'id'],
      ['email', 'maker'],
    ]);
    web.useMapping({
      tables: [{ no: 60000, name: 'maker', key: ['id'], fields }],
      mappings: [...TOY_ROWS, ...rows],
    });
    await web.sync();
    web.products[0].maker = 'second@example.com';
    await web.sync();
    const { changes } = await listChanges(database);
    const hidden = [{ field: 'email', old: null, new: null, personal: true }];
    const makers = changes.filter(({ table }) => table === 'maker');
    expect(makers.map(({ fields }) => fields)).toEqual([hidden, hidden]);
    for (const { packed } of await database.find(changeTable)) {
      expect(String(brotliDecompressSync(Buffer.from(packed, 'base64')))).not.toContain('example');
    }
  });
});
