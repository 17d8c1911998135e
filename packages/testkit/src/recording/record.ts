import { mkdir } from 'node:fs/promises';
import type { Database } from '@shelfsync/database';
import { isLoopback, Secrets } from '@shelfsync/http';
import {
  type Connection,
  type ConnectionStream,
  type RunResult,
  type SyncOptions,
  syncConnection,
} from '@shelfsync/sync';
import { Capture } from './capture.ts';
import { cannotSave, writeRecording } from './folder.ts';
import { folderOf } from './read.ts';
import type { Exchange } from './recording.ts';
import { scrub, scrubbersFor } from './scrub.ts';
import { withoutLogins } from './tokens.ts';

/** Syncs as `syncConnection` does, and saves the calls under `parent`, also those of a failed run. */
export async function recordConnection(
  database: Database,
  connection: Connection,
  parent: string,
  options: SyncOptions = {},
  perform: typeof syncConnection = syncConnection,
): Promise<RunResult> {
  await mkdir(parent, { recursive: true }).catch((error: unknown) => {
    throw cannotSave(parent, error);
  });
  const { secrets = new Secrets() } = options;
  const capture = new Capture();
  const sinceTimes: string[] = [];
  const watched = watchSince(connection, (time) => sinceTimes.push(time));
  const run = await perform(database, watched, {
    ...options,
    secrets,
    transport: capture.transport,
    restart: true,
    onEvent(event) {
      if (event.type === 'started') {
        const stream = connection.streams.find(({ name }) => name === event.run.stream);
        capture.personalFields = stream?.personalFields ?? [];
      }
      options.onEvent?.(event);
    },
    keepsResponses: true,
  });

  const raw = capture.exchanges();
  // A run that was stopped, or never began, must not take the place of a whole recording.
  if (raw.length === 0 || run.status === 'interrupted') return run;

  const scrubbers = scrubbersFor(connection, secrets, sinceTimes);
  const own = originOf(connection);
  if (connection.baseUrl !== undefined || isLoopback(own))
    scrubbers.stabiliser.learnOrigin(own, true);
  for (const { request } of raw) scrubbers.stabiliser.learnOrigin(new URL(request.url), false);
  const { auth } = connection.connector.api(connection.settings);
  const exchanges = withoutLogins(scrub(raw, scrubbers), auth).map((it) => withoutOrigin(it, own));
  if (exchanges.length === 0) return run;
  const modes = run.streams.map(
    ({ name, mode }) => [name, mode === 'incremental' ? mode : 'full'] as const,
  );

  await writeRecording(folderOf(parent, connection.name), {
    connector: connection.connector.name,
    connection: connection.name,
    mode: modes.some(([, mode]) => mode === 'incremental') ? 'incremental' : 'full',
    streams: connection.streams.length > 1 ? Object.fromEntries(modes) : undefined,
    exchanges: capture.overlapped ? inFixedOrder(exchanges) : exchanges,
  });
  return run;
}

/** The origin that a connection calls. */
export function originOf({ connector, settings, baseUrl }: Connection): URL {
  return new URL('/', baseUrl ?? connector.api(settings).baseUrl);
}

function watchSince(connection: Connection, onSince: (since: string) => void): Connection {
  const streams = connection.streams.map((stream): ConnectionStream => {
    const read = stream.changes;
    if (!read) return stream;
    return {
      ...stream,
      changes(context, since) {
        onSince(since);
        return read(context, since);
      },
    };
  });
  return { ...connection, streams };
}

function withoutOrigin(exchange: Exchange, { href }: URL): Exchange {
  const { request } = exchange;
  if (!request.url.startsWith(href)) return exchange;
  return { ...exchange, request: { ...request, url: request.url.slice(href.length - 1) } };
}

/** By function, and then by request. The sort is stable, so repeats of a request keep their order. */
function inFixedOrder(exchanges: readonly Exchange[]): Exchange[] {
  const functions = [...new Set(exchanges.map((exchange) => exchange.function))];
  const { compare } = new Intl.Collator('en', { numeric: true });
  return exchanges.toSorted(
    (a, b) =>
      functions.indexOf(a.function) - functions.indexOf(b.function) ||
      compare(JSON.stringify(a.request), JSON.stringify(b.request)),
  );
}
