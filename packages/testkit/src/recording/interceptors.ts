import http from 'node:http';
import { Readable } from 'node:stream';
import { type ApiRequest, type Incoming, transmit } from '@shelfsync/http';
import type nock from 'nock';
import type { RecordedResponse } from './recording.ts';

type Nock = typeof nock;

/** Ties a request to its interceptor, since replays that run at once may share an origin. */
const CALL_HEADER = 'x-shelfsync-replayed-call';

let loading: Promise<Nock> | undefined;
/** False when the user's own test has nock running, whose settings are then left alone. */
let ownsNock = false;
let replays = 0;
let calls = 0;

/** Runs `work` with nock in place of the network, and then puts Node's modules back. */
export async function offline<T>(work: () => Promise<T>): Promise<T> {
  const nock = await load();
  if (replays++ === 0) {
    ownsNock ||= !nock.isActive();
    if (!nock.isActive()) nock.activate();
    if (ownsNock) nock.disableNetConnect();
  }
  try {
    return await work();
  } finally {
    if (--replays === 0 && ownsNock) {
      nock.enableNetConnect();
      nock.restore();
      ownsNock = false;
    }
  }
}

export interface Answerer {
  /** Gives the recorded response, or the error that stands for there being none. */
  respond(): RecordedResponse | Error;
  /** Is told when an interceptor of the test's own took the request instead. */
  onOverridden(): void;
}

/**
 * Sends the request to its own URL, with an interceptor for that origin to answer it. nock tries
 * interceptors in the order of their making, so any that the test has made come first.
 */
export async function intercept(
  request: ApiRequest,
  signal: AbortSignal,
  { respond, onOverridden }: Answerer,
): Promise<Incoming> {
  const nock = await load();
  // With NOCK_OFF, nock would let the request through to the store.
  if (process.env.NOCK_OFF === 'true') throw new Error('a replay needs nock: unset NOCK_OFF');
  const call = String(++calls);
  const given: { outcome?: RecordedResponse | Error } = {};
  const interceptor = nock(request.url.origin, { reqheaders: { [CALL_HEADER]: call } }).intercept(
    () => true,
    request.method,
  );
  interceptor.query(true).reply(() => {
    const outcome = respond();
    given.outcome = outcome;
    return outcome instanceof Error ? [204] : [outcome.status, outcome.body];
  });

  const tagged = { ...request, headers: { ...request.headers, [CALL_HEADER]: call } };
  const incoming = await transmit(tagged, signal, { isDirect: true }).finally(() => {
    nock.removeInterceptor(interceptor);
    if (!given.outcome) onOverridden();
  });
  const { outcome } = given;
  if (!outcome) return incoming;
  if (outcome instanceof Error) {
    incoming.body.destroy();
    throw outcome;
  }
  // The headers bypass nock, which throws on the non-Latin-1 values that browsers save in HAR files.
  const { status, headers, cut } = outcome;
  const body = cut ? Readable.from(thenReset(incoming.body), { objectMode: false }) : incoming.body;
  return { status, headers, body };
}

async function* thenReset(body: Readable): AsyncGenerator<Buffer> {
  yield* body;
  throw Object.assign(new Error('aborted'), { code: 'ECONNRESET' });
}

function load(): Promise<Nock> {
  // nock takes over Node's http module when it is first imported.
  const { request } = http;
  loading ??= import('nock').then(({ default: nock }) => {
    ownsNock = http.request !== request;
    return nock;
  });
  return loading;
}
