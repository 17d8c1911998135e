import { type ChangesOptions, parseChangeQuery } from '@shelfsync/config';
import { listChanges } from '@shelfsync/database';
import { bold, clockTime, dim } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { readHistory } from '../history/history.ts';
import { printChange } from '../sync/changes.ts';

const LISTED_FOR_PEOPLE = 100;

export async function changes(invocation: Invocation, options: ChangesOptions): Promise<Outcome> {
  const { out, json } = invocation;
  const query = parseChangeQuery({ ...(!json && { limit: LISTED_FOR_PEOPLE }), ...options });
  const page = await readHistory(invocation, (database) => listChanges(database, query));

  let shown: string | undefined;
  for (const change of page.changes) {
    const { run, connection, at } = change;
    const origin = run === null ? 'By a command' : `Run ${run} of ${connection}`;
    if (shown !== String(run ?? at)) out.line(bold(origin), dim(`  ${clockTime(at)}`));
    shown = String(run ?? at);
    printChange(out, change);
  }
  const next = `--after ${page.cursor}`;
  if (page.more) out.line(dim(`There are more. Go on with ${next}.`));
  else out.line(dim(`${shown ? 'That is all' : 'No changes'}. For later ones, use ${next}.`));
  return { json: page };
}
