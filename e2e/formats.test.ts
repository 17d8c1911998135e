import { readFileSync } from 'node:fs';
import { FORMAT_VERSION, listRejects, listRuns } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { reprocessMessages, retryRejects, syncConnection } from '@shelfsync/sync';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FOLDER, schemaOf } from '../scripts/formats/dump.ts';
import { clock, GONE, startSample } from '../scripts/formats/sample.ts';

const FORMATS = Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1);
const TABLES = ['item', 'item_extension', 'item_variant', 'item_variant_extension', 'fact'];

describe.each(DIALECTS)('on %s', (dialect) => {
  async function load(format) {
    const place = await testDatabase(dialect);
    const dump = readFileSync(new URL(`${format}.${dialect}.sql`, FOLDER), 'utf8');
    for (const statement of dump.split(/;\r?\n/).filter(Boolean)) await place.sql(statement);
    return place;
  }

  test.each(FORMATS)('a database of format %i still opens and syncs', async (format) => {
    const { open, sql, rows } = await load(format);
    const { store, connection } = await startSample();
    onTestFinished(() => store.close());
    const contents = async () => {
      const tables = [];
      for (const name of TABLES) tables.push(await sql(`select * from ${name} order by 1, 2`));
      return tables;
    };
    const before = await contents();
    expect(before.map(({ length }) => length)).toEqual([3, 3, 4, 4, 1]);

    const database = await open();
    expect(await listRuns(database)).toHaveLength(2);
    expect(await listRejects(database)).toMatchObject([{ id: '3' }]);
    for (const [run, unchanged] of [
      [retryRejects, 0],
      [reprocessMessages, 2],
      [syncConnection, 2],
    ]) {
      const counts = { created: 0, updated: 0, deleted: 0, rejected: 1, unchanged };
      expect(await run(database, connection, { clock })).toMatchObject({ counts });
    }
    expect(await contents()).toMatchObject(before);

    store.catalogue.add({ ...GONE, sku: 'RENAMED' });
    store.catalogue.update('1', { fields: [] });
    await syncConnection(database, connection, { clock });
    expect(await rows('item', { no: 'CAP' })).toMatchObject([{ blocked: false }]);
    expect(await rows('fact')).toEqual([]);
  });

  test('the system tables change only with a new format', async () => {
    const [fresh, dumped] = [await testDatabase(dialect), await load(FORMAT_VERSION)];
    await fresh.open();
    const system = (await schemaOf(dialect, dumped.sql)).filter((it) => it.includes('shelfsync_'));
    expect(await schemaOf(dialect, fresh.sql)).toEqual(system);
  });
});
