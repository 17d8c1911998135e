import { listRejects } from '@shelfsync/database';
import { listDeliveryProblems } from '@shelfsync/delivery';
import { bold, clockTime, dim, printableJson } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { asReject, printProblems } from '../deliver/rejects.ts';
import { type ListOptions, listHistory, printMore } from './history.ts';

export async function rejects(
  invocation: Invocation,
  connection: string | undefined,
  options: ListOptions & { readonly payload?: boolean },
): Promise<Outcome> {
  const { out } = invocation;
  const listed = await listHistory(invocation, connection, options, async (database, limit) => [
    ...(await listRejects(database, { connection, limit })),
    ...(await listDeliveryProblems(database, { destination: connection, limit })),
  ]);
  const undelivered = listed.items.filter((it) => 'destination' in it);
  const all = listed.items
    .filter((it) => 'payload' in it)
    .map(({ connection, id, path, reason, problems, ...page }) => ({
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
  if (all.length > 0) {
    out.line('Correct them in the store, or fix the mapping and run "shelfsync rejects retry".');
  }
  printProblems(out, undelivered);
  printMore(out, listed);
  if (listed.items.length === 0) out.line('No rejected records.');
  return { json: { rejects: [...all, ...undelivered.map(asReject)], more: listed.more } };
}
