import type { WriteContext } from '../rules.ts';
import { ChangeSet, type Edit } from './change-set.ts';
import type { Tally } from './tally.ts';

/** Writes what follows from a transaction's changes in other families of tables, and adds it to the tally. */
export async function followChanges(context: WriteContext, tally: Tally): Promise<void> {
  if (tally.changes.length === 0) return;
  const changes = new ChangeSet(context.rows, context.tables);
  let edits: Edit[] = [];
  for (const rules of context.rules) {
    edits = edits.concat((await rules.follow?.(context, changes, tally.changes)) ?? []);
  }
  await changes.read();
  for (const edit of edits) edit();
  await changes.write(tally);
}
