import { describeFailure } from '@shelfsync/config/errors';
import { MAIN_STREAM, type Reader, type Transaction } from '@shelfsync/database';
import { createClient, HttpError, type Json } from '@shelfsync/http';

const TIMEOUT_MS = 10_000;
const POST = { name: 'notify', method: 'POST', path: '', expects: 'anything' } as const;

/** The body of a POST. Slack and similar services show `text`. */
export interface Notice {
  readonly event: string;
  readonly at: string;
  readonly text: string;
  readonly [detail: string]: Json;
}

export interface Pending {
  /** Absent if there is only something to remember. */
  readonly notice?: Notice;
  /** Called once the notice is sent. After it, the topic must not give the same notice again. */
  remember(transaction: Transaction): Promise<void>;
}

/**
 * One kind of news about a subject, such as a connection. It compares what is stored with what it
 * remembers having told, so it works across workers, commands and restarts.
 */
export type Topic = (reader: Reader, subject: string) => Promise<Pending | undefined>;

interface Outcome {
  readonly id: number;
  readonly connection: string;
  readonly stream: string | null;
  readonly finishedAt: string;
  readonly error: string | null;
}

/** `runId` is 0 for a run that the database could not record. */
export function healthNotice(event: 'failing' | 'recovered', run: Outcome): Notice {
  const { id, connection, stream, finishedAt, error } = run;
  const news = event === 'failing' ? `is failing. ${error}` : 'has recovered.';
  return {
    event,
    connection,
    ...(stream !== null && stream !== MAIN_STREAM && { stream }),
    runId: id,
    at: finishedAt,
    error,
    text: `shelfsync: ${connection} ${news}`,
  };
}

export async function postNotice(url: string, notice: Notice, signal: AbortSignal): Promise<void> {
  const options = { signal, timeoutMs: TIMEOUT_MS, retry: { attempts: 1 } };
  await createClient({ baseUrl: url }, options).call(POST, { body: notice });
}

/** A webhook's URL is its secret, and the client's messages quote it. */
export function withoutUrl(error: unknown): string {
  if (!(error instanceof HttpError)) return describeFailure(error).message;
  return error.status ? `the URL answered ${error.status}` : 'the URL gave no answer';
}
