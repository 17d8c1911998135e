import { gt } from 'drizzle-orm/sql';
import { columnsOf } from '../columns.ts';
import { type RunChoice, runFilter } from '../history.ts';
import type { Reader } from '../rows.ts';
import { type Run, runTable } from '../system-tables/index.ts';

/** Oldest first. A stream's syncs end in order, as do its refreshes. A killed one is marked when the next begins. */
export function listEndedRuns(reader: Reader, choice: RunChoice, afterId: number): Promise<Run[]> {
  const having = gt(columnsOf(runTable).id, afterId);
  const { where, except } = runFilter(choice);
  return reader.find(runTable, { where, except: { ...except, status: ['running'] }, having });
}
