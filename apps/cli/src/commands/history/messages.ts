import { listMessages, type StoredMessage } from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import { bold, clockTime, cutToWidth, dim, type Printer, red, type Text } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { type ListOptions, listHistory, printMore } from './history.ts';

/** `--bodies` and `--json` give the whole URL. */
const REQUEST_COLUMNS = 100;

interface Options extends ListOptions {
  readonly run?: number;
  readonly failed?: boolean;
  readonly bodies?: boolean;
}

export async function messages(
  invocation: Invocation,
  connection: string | undefined,
  options: Options,
): Promise<Outcome> {
  const { out } = invocation;
  const listed = await listHistory(invocation, connection, options, (database, limit) =>
    listMessages(database, { connection, runId: options.run, failed: options.failed, limit }),
  );

  if (listed.items.length === 0) out.line('No such calls are stored.');
  else if (options.bodies) for (const message of listed.items) printWithBodies(out, message);
  else printList(out, listed.items);
  printMore(out, listed);
  return { json: { messages: listed.items, more: listed.more } };
}

function statusOf({ status, error }: StoredMessage): Text {
  const text = status === null ? 'no answer' : String(status);
  return error ? red(`${text}, failed`) : text;
}

function printList(out: Printer, all: readonly StoredMessage[]): void {
  out.table(
    ['run', 'connection', 'started', 'function', 'status', 'took', 'request'],
    all.map((message) => [
      String(message.runId),
      message.connection,
      clockTime(message.startedAt),
      message.attempt > 1 ? `${message.function} (attempt ${message.attempt})` : message.function,
      statusOf(message),
      formatDuration(message.durationMs),
      cutToWidth(`${message.method} ${message.url}`, REQUEST_COLUMNS),
    ]),
  );
  if (all.some(({ error }) => error)) out.line(dim('See why calls failed with --failed --bodies.'));
}

function printWithBodies(out: Printer, message: StoredMessage): void {
  const when = `run ${message.runId}, ${clockTime(message.startedAt)}`;
  out.line(bold(`${message.connection} ${message.function}`), '  ', dim(when));
  out.line(`  ${message.method} ${message.url}`);
  out.line('  ', statusOf(message), ` after ${formatDuration(message.durationMs)}`);
  if (message.error) out.line('  ', message.error);
  for (const part of ['request', 'response'] as const) {
    const body = message[part];
    if (!body) continue;
    out.line(dim(`  ${part}:`));
    out.lines(body.replace(/^/gm, '    '));
  }
  out.line();
}
