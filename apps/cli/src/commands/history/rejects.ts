import { listRejects } from '@shelfsync/database';
import { bold, clockTime, dim, printableJson } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { type ListOptions, listHistory, printMore } from './history.ts';

export async function rejects(
  invocation: Invocation,
  connection: string | undefined,
  options: ListOptions & { readonly payload?: boolean },
): Promise<Outcome> {
  const { out } = invocation;
  const listed = await listHistory(invocation, connection, options, (database, limit) =>
    listRejects(database, { connection, limit }),
  );
  const all = listed.items.map(({ connection, id, path, reason, problems, ...page }) => ({
    connection,
    id,
    path,
    reason,
    problems,
    runId: page.runId,
    readAt: page.readAt,
    payload: JSON.parse(page.payload),
  }));

  for (const reject of all) {
    const when = `run ${reject.runId}, ${clockTime(reject.readAt)}`;
    out.line(bold(reject.connection), '  ', reject.id || reject.path, '  ', dim(when));
    out.line('  ', reject.reason);
    if (options.payload) out.lines(printableJson(reject.payload).replace(/^/gm, '  '));
    out.line();
  }
  printMore(out, listed);
  if (all.length === 0) out.line('No rejected records.');
  else out.line('Correct them in the store, or fix the mapping and run "shelfsync rejects retry".');
  return { json: { rejects: all, more: listed.more } };
}
