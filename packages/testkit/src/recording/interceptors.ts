import http from 'node:http';
import { Readable } from 'node:stream';
import { type ApiRequest, type Incoming, transmit } from '@shelfsync/http';
import type nock from 'nock';
import type { RecordedResponse } from './recording.ts';

type Nock = typeof nock;

/** On loopback, so that no proxy variable applies. Nothing listens: nock answers in the process. */
const NOCK_ORIGIN = 'http://localhost:1';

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

/** Sends the request through axios as usual, to an interceptor that gives this response. */
export async function answer(
  request: ApiRequest,
  response: RecordedResponse,
  signal: AbortSignal,
): Promise<Incoming> {
  const nock = await load();
  const path = `/${++calls}`;
  const { status, headers, cut } = response;
  nock(NOCK_ORIGIN).intercept(path, request.method).reply(status, response.body);
  const { body } = await transmit({ ...request, url: new URL(path, NOCK_ORIGIN) }, signal);
  // The headers bypass nock, which throws on the non-Latin-1 values that browsers save in HAR files.
  return {
    status,
    headers,
    body: cut ? Readable.from(thenReset(body), { objectMode: false }) : body,
  };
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
