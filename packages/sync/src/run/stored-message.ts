import type { Run, StoredMessage } from '@shelfsync/database';
import type { Message } from '@shelfsync/http';
import { storable } from '../write/rejects.ts';

const MAX_FAILED_BODY_LENGTH = 64 * 1024;

/** A run's latest call, as the history keeps it. Without `keepsAll`, only a failure has its bodies. */
export function storedMessageOf(message: Message, run: Run, keepsAll: boolean): StoredMessage {
  const bodies = keepsAll || message.error !== undefined ? message.bodies() : {};
  const body = (text: string | undefined) =>
    text === undefined ? null : storable(keepsAll ? text : text.slice(0, MAX_FAILED_BODY_LENGTH));
  return {
    runId: run.id,
    no: run.calls,
    connection: run.connection,
    function: message.function,
    method: message.method,
    url: message.url,
    attempt: message.attempt,
    status: message.status ?? null,
    startedAt: new Date(message.startedAt).toISOString(),
    durationMs: Math.round(message.durationMs),
    error: body(message.error),
    request: body(bodies.request),
    response: body(bodies.response),
  };
}
