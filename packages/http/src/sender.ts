import { open, rm } from 'node:fs/promises';
import type { Verdict } from './api.ts';
import type { Note } from './attempts.ts';
import type { Credentials } from './auth.ts';
import { Deadline } from './deadline.ts';
import { type Decoded, decodeResponse } from './decode-response.ts';
import { formatDuration } from './duration.ts';
import { messageOf } from './errors.ts';
import { Failure, failureOf, networkFailure } from './failure.ts';
import type { Address } from './origin.ts';
import { type FinalResponse, follow } from './redirects.ts';
import type { ApiRequest } from './request.ts';
import type { ApiResponse } from './response.ts';
import { type Transport, transmit } from './transport.ts';

export interface SenderOptions {
  /** For one attempt, from connecting to the body's last byte. 60 seconds unless given. */
  readonly timeoutMs?: number | undefined;
  /** The largest body that is read into memory, after decompression. 64 MB unless given. */
  readonly maxBytes?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Takes the place of `transmit`, to record or replay each exchange. */
  readonly transport?: Transport | undefined;
}

type Answer = Decoded & Pick<FinalResponse, 'leftOrigin' | 'wasProcessed'>;

const MEGABYTE = 2 ** 20;

/** Sends a request once and takes in its response, within the time and size caps. */
export class Sender {
  readonly #address: Address;
  readonly #timeoutMs: number;
  readonly #maxBytes: number;
  readonly #signal: AbortSignal | undefined;
  readonly #transport: Transport;

  constructor(address: Address, options: SenderOptions) {
    this.#address = address;
    this.#timeoutMs = options.timeoutMs ?? 60_000;
    this.#maxBytes = options.maxBytes ?? 64 * MEGABYTE;
    this.#signal = options.signal;
    this.#transport = options.transport ?? transmit;
  }

  fetch(request: ApiRequest, credentials: Credentials): Promise<Answer> {
    return this.#exchange(request, credentials, (incoming) => this.#read(request, incoming));
  }

  save(
    request: ApiRequest,
    path: string,
    expectedBytes: number | undefined,
    note: Note,
  ): Promise<number> {
    return this.#exchange(request, {}, async (incoming, deadline) => {
      const { status } = incoming;
      if (status >= 300) {
        const { response } = note(await this.#read(request, incoming));
        throw failureOf(response, { advice: status < 500 ? 'The link may have expired.' : '' });
      }
      note({ response: { status, text: undefined } });

      const file = await open(path, 'w', 0o600).catch(cannotSave);
      let bytes = 0;
      try {
        for await (const chunk of incoming.body as AsyncIterable<Buffer>) {
          await file.writeFile(chunk).catch(cannotSave);
          bytes += chunk.length;
          deadline.extend();
        }
        if (bytes === (expectedBytes ?? bytes)) return bytes;
        const message = `answered ${status} with ${bytes} bytes instead of ${expectedBytes}`;
        throw new Failure(message, { kind: 'transient', code: 'BAD_RESPONSE', status });
      } catch (error) {
        await rm(path, { force: true });
        throw error;
      } finally {
        await file.close();
      }
    });
  }

  async #exchange<T>(
    request: ApiRequest,
    credentials: Credentials,
    receive: (incoming: FinalResponse, deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    const deadline = new Deadline(this.#timeoutMs, this.#signal);
    let incoming: FinalResponse | undefined;
    try {
      incoming = await follow(request, credentials, this.#address, (hop) =>
        this.#transport(hop, deadline.signal),
      );
      return await receive(incoming, deadline);
    } catch (error) {
      if (!deadline.signal.aborted) {
        throw networkFailure(error, incoming?.status);
      }
      throw new Failure(`timed out after ${formatDuration(this.#timeoutMs)}`, {
        kind: 'transient',
        code: 'TIMEOUT',
        status: incoming?.status,
        advice: "If the API is only slow, raise the connection's timeout.",
      });
    } finally {
      deadline.clear();
      // Closes a socket whose body was not read to its end, and leaves any other alive.
      incoming?.body.destroy();
    }
  }

  async #read(request: ApiRequest, incoming: FinalResponse): Promise<Answer> {
    const { status, body, leftOrigin, wasProcessed } = incoming;
    const chunks: Buffer[] = [];
    const maxBytes = Math.min(this.#maxBytes, request.maxBytes ?? this.#maxBytes);
    let size = 0;
    for await (const chunk of body as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) {
        const cap = Number((maxBytes / MEGABYTE).toPrecision(3));
        const advice = 'Ask for smaller pages.';
        const facts = {
          kind: 'fatal',
          code: 'TOO_LARGE',
          status,
          advice,
          isTooLarge: true,
        } as const;
        throw new Failure(`answered ${status} with more than ${cap} MB`, facts);
      }
      chunks.push(chunk);
    }
    return {
      ...decodeResponse(request, incoming, Buffer.concat(chunks, size)),
      leftOrigin,
      wasProcessed,
    };
  }
}

function cannotSave(error: unknown): never {
  const advice = 'Check the folder and the free space on its disk.';
  throw new Failure('could not be saved', {
    kind: 'fatal',
    code: 'CANNOT_SAVE',
    detail: messageOf(error),
    advice,
  });
}

/** The response if it is a success. Otherwise it throws the `Failure`. */
export function checkAnswer(
  request: ApiRequest,
  answer: Answer,
  verdict: Verdict = {},
): ApiResponse {
  const { response, decodeError, leftOrigin, wasProcessed } = answer;
  const { status } = response;
  const isAllowed = request.allowStatus.includes(status) && verdict.kind !== 'fatal';
  if (isAllowed && !leftOrigin) return response;
  if (status < 300 && decodeError) throw decodeError.with({ advice: verdict.advice });
  if (status < 300 && !verdict.kind) return response;

  let failure = failureOf(response, verdict);
  if (leftOrigin) {
    const advice = `It was redirected to ${new URL(response.url).origin}, which gets no credentials.`;
    failure = failure.with({ advice });
  }
  throw wasProcessed ? failure.with({ hadNoEffect: false }) : failure;
}
