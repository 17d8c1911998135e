import { CommandError } from '@shelfsync/config/errors';
import { copyDatabase, resolveDatabaseUrl } from '@shelfsync/database';
import { counted, green, yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { readHistory } from '../history/history.ts';

export async function copy(invocation: Invocation, url: string): Promise<Outcome> {
  const { out, err, signal } = invocation;
  const target = resolveDatabaseUrl(url, '.');
  const result = await readHistory(invocation, (source) =>
    copyDatabase(source, target, {
      signal,
      onProgress: (step, { name, rows }) =>
        err.transient(`${step} ${name}: ${counted(rows, 'row')}`),
    }),
  ).catch((error) => {
    throw signal.aborted ? new CommandError('Stopped. Nothing was copied.') : error;
  });
  err.transient();

  const { from, to, tables, leftOut } = result;
  out.table(
    ['table', 'rows'],
    tables.map(({ name, rows }) => [name, rows]),
  );
  out.line();
  const total = tables.reduce((sum, { rows }) => sum + rows, 0);
  out.line(green('ok'), `  Copied and verified ${counted(total, 'row')} from ${from} to ${to}.`);
  if (leftOut.length > 0) {
    out.line(yellow('warning: '), `Left out, as they are your own: ${leftOut.join(', ')}.`);
  }
  out.line('To use the copy, set "database" in the config to its URL.');
  return { json: result };
}
