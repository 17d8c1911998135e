import { gt } from 'drizzle-orm/sql';
import { columnsOf } from '../columns.ts';
import type { Reader } from '../rows.ts';
import { type Run, runTable } from '../system-tables/index.ts';

/** Oldest first. A stream's runs end in order, and a killed one is marked when the next begins. */
export function listEndedRuns(
  reader: Reader,
  where: Pick<Run, 'connection' | 'stream'>,
  afterId: number,
): Promise<Run[]> {
  const having = gt(columnsOf(runTable).id, afterId);
  return reader.find(runTable, { where, except: { status: ['running'] }, having });
}
