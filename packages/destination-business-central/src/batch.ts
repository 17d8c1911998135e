// https://learn.microsoft.com/dynamics365/business-central/dev-itpro/webservices/use-odata-batch
import { type Client, HttpError, type Json, valueAt, z } from '@shelfsync/connector-kit';
import type { WriteOutcome } from '@shelfsync/delivery/contract';
import { ADVICE, errorIn, isDeadlock } from './api.ts';

export const MAX_PARTS = 100;

/** An entity as the API gives or takes it. */
export type Properties = Record<string, Json>;

export interface Part {
  readonly method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** From the API's root, percent-encoded. */
  readonly url: string;
  readonly etag?: string | undefined;
  readonly body?: Properties;
}

export interface Answer {
  readonly status: number;
  readonly body: Json | undefined;
  readonly etag?: string | undefined;
  readonly waitMs?: number | undefined;
}

export type WriteFailure = Exclude<WriteOutcome, { kind: 'done' }>;

export interface Batch {
  /** What messages call it. */
  readonly name: string;
  /** Such as `v2.0`. */
  readonly api: string;
  readonly parts: readonly Part[];
  /** All parts or none. Otherwise each stands alone. */
  readonly isAtomic?: boolean;
}

const batchSchema = z.object({
  responses: z.array(
    z.object({
      id: z.union([z.string(), z.number()]).nullish(),
      status: z.coerce.number(),
      headers: z.record(z.string(), z.unknown()).nullish(),
      body: z.custom<Json>().optional(),
    }),
  ),
});

/** Gives each part's answer. A batch answers 200 also when parts fail, and may end early. */
export async function sendBatch(client: Client, batch: Batch): Promise<(Answer | undefined)[]> {
  const { name, api, parts, isAtomic } = batch;
  const isRead = parts.every(({ method }) => method === 'GET');
  const { status, document } = await client.call(
    {
      name,
      method: 'POST',
      path: `${api}/$batch`,
      headers: isAtomic ? { Isolation: 'snapshot' } : { Prefer: 'odata.continue-on-error' },
      idempotent: isRead,
      // The client would repeat a request that timed out, but some of its parts may have stayed.
      allowStatus: isRead ? [] : [408],
    },
    { body: { requests: parts.map(requestOf) } },
  );
  const responses = batchSchema.safeParse(document).data?.responses;
  if (!responses) {
    const code = isRead ? 'BAD_RESPONSE' : 'OUTCOME_UNKNOWN';
    throw new HttpError(code, `${name}: $batch answered ${status} without its parts.`, status);
  }
  const answers = new Map(
    responses.map(({ id, status, headers, body }, at): [string, Answer] => {
      const header = (wanted: string) =>
        Object.entries(headers ?? {}).find(([key]) => key.toLowerCase() === wanted)?.[1];
      const etag = valueAt(body, '@odata.etag') ?? header('etag');
      const waitMs = Number(header('retry-after')) * 1000 || undefined;
      const answer = { status, body, waitMs, etag: typeof etag === 'string' ? etag : undefined };
      return [String(id ?? at + 1), answer];
    }),
  );
  return parts.map((_, at) => answers.get(String(at + 1)));
}

function requestOf({ method, url, etag, body }: Part, at: number): object {
  const headers = {
    ...(body && { 'Content-Type': 'application/json' }),
    ...((method === 'PATCH' || method === 'DELETE') && { 'If-Match': etag ?? '*' }),
  };
  return { id: String(at + 1), method, url, headers, ...(body && { body }) };
}

/** Sends writes once, and gives each part's answer if it succeeded, or else why it did not. */
export async function writeBatch(client: Client, batch: Batch): Promise<(Answer | WriteFailure)[]> {
  let answers: (Answer | undefined)[];
  try {
    answers = await sendBatch(client, batch);
  } catch (error) {
    if (!(error instanceof HttpError) || !mayHaveArrived(error)) throw error;
    const message = error.message.replace(/ It may have taken effect.*/, '');
    return batch.parts.map(() => ({ kind: 'unanswered', message }));
  }
  const results = answers.map((answer): Answer | WriteFailure => {
    if (!answer) return { kind: 'failed', message: 'The batch ended before this part.' };
    return answer.status < 300 ? answer : failureOf(answer, batch.name);
  });
  // A server that ignores `continue-on-error` has not run the parts after a failed one.
  const ran = answers.findLastIndex(Boolean) + 1;
  if (!batch.isAtomic && ran > 0 && ran < answers.length) {
    const rest = await writeBatch(client, { ...batch, parts: batch.parts.slice(ran) });
    return [...results.slice(0, ran), ...rest];
  }
  // Parts that were rolled back still show 2xx.
  const failure = batch.isAtomic && results.find((result) => 'kind' in result);
  return failure ? results.map(() => failure) : results;
}

function mayHaveArrived({ code }: HttpError): boolean {
  return code === 'OUTCOME_UNKNOWN' || code === 'BAD_RESPONSE';
}

const STALE_CODES = new Set(['Request_EntityChanged', 'Internal_EntityWithSameKeyExists']);

/** What a failed part means. It throws if the app is not allowed, which no record can change. */
export function failureOf({ status, body, waitMs }: Answer, name: string): WriteFailure {
  const { code, message = `Business Central answered ${status}.` } = errorIn(body);
  if (status === 401 || status === 403) {
    throw new HttpError('DENIED', `${name}: ${message} ${ADVICE[status]}`, status);
  }
  if (status === 429) return { kind: 'throttled', message, waitMs };
  if (status === 408 || status > 501) return { kind: 'unanswered', message, waitMs };
  if (status === 500 || isDeadlock(status, code)) return { kind: 'failed', message, waitMs };
  const isStale = STALE_CODES.has(code) || [404, 409, 412].includes(status);
  return { kind: isStale ? 'stale' : 'refused', message };
}
