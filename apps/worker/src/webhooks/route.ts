import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import { describeFailure } from '@shelfsync/config/errors';
import type { Cue, WebhookDelivery } from '@shelfsync/connector-kit';
import { type CueKey, WHOLE_STREAM } from '@shelfsync/database';
import { type Connection, canRefresh } from '@shelfsync/sync';
import { Hono } from 'hono';
import { type Log, recurringWarning } from '../log.ts';
import type { Inbox } from './inbox.ts';

const MAX_BODY_MIB = 5;
const MAX_BODY_BYTES = MAX_BODY_MIB * 1024 * 1024;
/** No store has an id that is longer, or holds a character that a database cannot store. */
const ID = /^[^\p{Cc}\p{Surrogate}]{1,255}$/u;
const RETRY_AFTER = { 'Retry-After': '30' };

const ANSWERS = {
  accepted: [200, 'Accepted.'],
  ignored: [200, 'Nothing to do.'],
  malformed: [400, 'The body cannot be read.'],
  unverified: [401, 'The signature is wrong or missing.'],
  too_large: [413, `The body is larger than ${MAX_BODY_MIB} MiB.`],
  backlog_full: [503, 'The backlog is full.'],
  not_stored: [503, 'The delivery could not be stored.'],
} as const;

export type Outcome = keyof typeof ANSWERS;
export const OUTCOMES = Object.keys(ANSWERS) as Outcome[];

export interface RouteOptions {
  /** Those that have a webhook secret. */
  readonly connections: readonly Connection[];
  readonly inbox: Pick<Inbox, 'add'>;
  readonly log: Log;
  count(connection: string, outcome: Outcome): void;
}

/** It needs none of the console's guards: a delivery proves itself, and learns nothing. */
export function webhookRoute(options: RouteOptions) {
  const receivers = new Map(options.connections.map((it) => [it.name, receiverOf(it, options)]));
  return new Hono<{ Bindings: HttpBindings }>().post('/webhooks/:connection', async (c) => {
    const name = c.req.param('connection');
    const receive = receivers.get(name);
    if (!receive) return c.text('No connection takes webhooks at this address.\n', 404);
    const outcome = await receive(c.env.incoming, c.req.header());
    options.count(name, outcome);
    const [status, text] = ANSWERS[outcome];
    return c.text(`${text}\n`, status, status === 503 ? RETRY_AFTER : {});
  });
}

function receiverOf(connection: Connection, { inbox, log }: RouteOptions) {
  const { name, settings, connector, webhooks: { secrets = [] } = {} } = connection;
  const { webhooks } = connector;
  const refreshable = new Map(connection.streams.map((it) => [it.name, canRefresh(it)]));
  const warnings = new Map<Outcome, (error: unknown) => void>();

  function refuse(outcome: Outcome, reason: string = ANSWERS[outcome][1]): Outcome {
    const warn =
      warnings.get(outcome) ??
      recurringWarning(log.child({ connection: name }), 'refused a webhook delivery');
    warnings.set(outcome, warn);
    warn(new Error(reason));
    return outcome;
  }

  function keysOf({ stream, ids }: Cue): CueKey[] {
    if (!refreshable.has(stream)) return [];
    const wanted =
      ids && refreshable.get(stream) ? ids.filter((id) => ID.test(id)) : [WHOLE_STREAM];
    return wanted.map((id) => ({ connection: name, stream, id }));
  }

  return async (
    request: IncomingMessage,
    headers: WebhookDelivery['headers'],
  ): Promise<Outcome> => {
    const body = await readBody(request);
    if (typeof body === 'string') return refuse(body);
    const delivery = { headers, body };
    if (!secrets.some((secret) => attempt(() => webhooks?.verify(delivery, secret, settings)))) {
      return attempt(() => webhooks?.isPing?.(delivery)) ? 'ignored' : refuse('unverified');
    }
    const keys = attempt(() => webhooks?.cues(delivery, settings).flatMap(keysOf));
    if (!keys) return refuse('malformed');
    if (keys.length === 0) return 'ignored';
    try {
      return (await inbox.add(name, keys)) ? 'accepted' : refuse('backlog_full');
    } catch (error) {
      return refuse('not_stored', describeFailure(error).message);
    }
  };
}

/** A connector's error is not logged, since it may quote the body, and so a person's details. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function readBody(request: IncomingMessage): Promise<Buffer | 'too_large' | 'malformed'> {
  return new Promise((resolve) => {
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return resolve('too_large');
    const chunks: Buffer[] = [];
    let length = 0;
    request
      .on('data', (chunk: Buffer) => {
        length += chunk.length;
        if (length > MAX_BODY_BYTES) resolve('too_large');
        else chunks.push(chunk);
      })
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', () => resolve('malformed'));
  });
}
