import { type DatabaseError, isDatabaseError } from '@shelfsync/database';
import type { RowStore } from './row-store.ts';
import { Tally } from './tally.ts';

/** Writes a list. When the database refuses it, halves it until those at fault stand alone. */
export async function isolateRefusals<T>(
  rows: RowStore,
  list: readonly T[],
  write: (part: readonly T[]) => Promise<Tally>,
  reject: (refused: T, error: DatabaseError) => Promise<Tally>,
): Promise<Tally> {
  try {
    return await rows.attempt(() => write(list));
  } catch (error) {
    const [first] = list;
    if (first === undefined || !isDatabaseError(error, 'DATABASE_CONSTRAINT')) throw error;
    if (list.length === 1) return reject(first, error);
    const tally = new Tally();
    const middle = Math.ceil(list.length / 2);
    for (const half of [list.slice(0, middle), list.slice(middle)])
      tally.add(await isolateRefusals(rows, half, write, reject));
    return tally;
  }
}
