import { Readable } from 'node:stream';
import { type ApiRequest, type Incoming, type Transport, transmit } from '@shelfsync/http';
import type { PersonalFields } from '@shelfsync/sync';
import { describeRequest } from './bodies.ts';
import type { NoResponse } from './recording.ts';
import type { RawExchange } from './scrub.ts';

interface Received {
  readonly status: number;
  readonly headers: Incoming['headers'];
  readonly chunks: Buffer[];
  cut?: true;
}

interface Call {
  readonly request: ApiRequest;
  readonly personalFields: PersonalFields;
  outcome?: Received | NoResponse;
}

/** A transport that sends each request for real, and keeps a copy of each exchange. */
export class Capture {
  readonly #calls: Call[] = [];
  #waiting = 0;
  /** Whether any calls ran concurrently, in which case their order is not repeatable. */
  overlapped = false;
  /** Those of the stream that is calling. */
  personalFields: PersonalFields = [];

  readonly transport: Transport = async (request, signal) => {
    const call: Call = { request, personalFields: this.personalFields };
    this.#calls.push(call);
    this.overlapped ||= this.#waiting > 0;
    this.#waiting++;
    try {
      const { status, headers, body } = await transmit(request, signal);
      call.outcome = { status, headers, chunks: [] };
      const copy = Readable.from(copying(body, call.outcome), { objectMode: false });
      return { status, headers, body: copy.once('close', () => body.destroy()) };
    } catch (error) {
      const { code = 'ECONNRESET' } = error as NodeJS.ErrnoException;
      call.outcome = { error: signal.aborted ? 'ETIMEDOUT' : code };
      throw error;
    } finally {
      this.#waiting--;
    }
  };

  /** In the order in which they were sent. */
  exchanges(): RawExchange[] {
    return this.#calls.map(({ request, personalFields, outcome = { error: 'ECONNABORTED' } }) => ({
      function: request.name,
      request: describeRequest(request),
      requestHeaders: request.headers,
      personalFields,
      verbatim: request.expects === 'anything',
      response: 'error' in outcome ? outcome : assemble(outcome),
    }));
  }
}

async function* copying(body: Readable, received: Received): AsyncGenerator<Buffer> {
  try {
    for await (const chunk of body) {
      received.chunks.push(chunk);
      yield chunk;
    }
  } catch (error) {
    received.cut = true;
    throw error;
  }
}

function assemble({ chunks, ...rest }: Received): RawExchange['response'] {
  return { ...rest, body: Buffer.concat(chunks) };
}
