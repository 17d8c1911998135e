import { describe, expect, it } from 'vitest';
import { DIALECTS, testDatabase } from '../test/databases.ts';
import { ensureTables, readBatches } from './index.ts';

const fields = [
  { no: 1, name: 'shelf', type: 'text' },
  { no: 2, name: 'place', type: 'integer' },
];
const TABLE = { no: 1, name: 'bin', key: ['shelf', 'place'], fields };
const ROWS = Array.from({ length: 4500 }, (_, at) => ({ shelf: at < 2100 ? 'a' : 'b', place: at }));

describe.each(DIALECTS)('a snapshot of %s', (dialect) => {
  it('gives each row of one moment once, while another process writes', async () => {
    const { open } = await testDatabase(dialect);
    const [database, other] = [await open(), await open()];
    await database.transaction(async (it) => {
      await ensureTables(it, [TABLE]);
      await it.insert(TABLE, ROWS);
    });
    const [read, keys] = [[], []];
    await database.snapshot(async (snapshot) => {
      const set = await snapshot.keySet(TABLE);
      for await (const rows of readBatches(snapshot, TABLE)) {
        await other.transaction((it) => it.removeWhere(TABLE, {}));
        await set.add([...rows, ROWS[0]]);
        read.push(...rows);
      }
      for await (const rows of set.batches()) keys.push(...rows);
    });
    expect(read).toEqual(ROWS);
    expect(keys).toEqual(ROWS);
    expect(await database.snapshot((snapshot) => snapshot.count(TABLE))).toBe(0);
  });
});
