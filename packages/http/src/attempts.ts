import type { Clock } from './clock.ts';
import { HttpError } from './errors.ts';
import { Failure } from './failure.ts';
import type { Overload } from './function.ts';
import type { Message, Wait } from './message.ts';
import type { ApiRequest } from './request.ts';
import type { ApiResponse } from './response.ts';
import { Retries, type RetryOptions } from './retry.ts';
import type { Secrets } from './secrets.ts';

export interface AttemptsOptions {
  readonly retry?: RetryOptions | undefined;
  /** Ends any call or wait at once. */
  readonly signal?: AbortSignal | undefined;
  onMessage?(message: Message): void;
  onWait?(wait: Wait): void;
}

interface HasResponse {
  readonly response: Pick<ApiResponse, 'status' | 'text'>;
}

/** Keeps a response for the attempt's message, and hands it back. */
export type Note = <Answer extends HasResponse>(answer: Answer) => Answer;

/** Times one attempt and reports it as a message. */
type Attempt<T> = (send: (note: Note) => Promise<T>) => Promise<T>;

const MAX_DETAIL_LENGTH = 300;

/** Repeats a call until it succeeds or must end, and reports every attempt and wait. */
export class Attempts {
  readonly #clock: Clock;
  readonly #secrets: Secrets;
  readonly #options: AttemptsOptions;

  constructor(clock: Clock, secrets: Secrets, options: AttemptsOptions) {
    this.#clock = clock;
    this.#secrets = secrets;
    this.#options = options;
  }

  /**
   * `once` may wait or sign in before it starts its attempt, and throws a `Failure` if that fails.
   * `reduce` gives a request for less, if there is one.
   */
  async run<T>(
    first: ApiRequest,
    once: (attempt: Attempt<T>, request: ApiRequest) => Promise<T>,
    reduce?: (cause: Overload) => Promise<ApiRequest | undefined>,
  ): Promise<T> {
    let request = first;
    const { signal, retry } = this.#options;
    const retries = new Retries(request.idempotent, retry);
    for (let number = 1; ; number++) {
      signal?.throwIfAborted();
      try {
        return await once((send) => this.#attempt(request, number, send), request);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof Failure)) throw error;
        const overload = retries.overload(error);
        const smaller = overload && (await reduce?.(overload));
        request = smaller ?? request;
        const next = smaller ? retries.afterReduction(error) : retries.after(error);
        if ('code' in next) {
          const { name, method, url } = request;
          const call = this.#secrets.mask(`${name}: ${method} ${url.origin}${url.pathname}`);
          const sentences = [`${call} ${this.#describe(error)}.`, next.why, error.facts.advice];
          throw new HttpError(next.code, sentences.filter(Boolean).join(' '), error.facts.status);
        }
        if (next.ms > 0) await this.wait(next);
      }
    }
  }

  async wait(wait: Wait): Promise<void> {
    const { signal, onWait } = this.#options;
    signal?.throwIfAborted();
    onWait?.(wait);
    await this.#clock.sleep(wait.ms, signal).finally(() => signal?.throwIfAborted());
  }

  async #attempt<T>(
    request: ApiRequest,
    attempt: number,
    send: (note: Note) => Promise<T>,
  ): Promise<T> {
    const startedAt = this.#clock.now();
    let response: HasResponse['response'] | undefined;
    const report = (failure?: Failure): void => {
      const mask = (text: string | undefined) => text && this.#secrets.mask(text);
      this.#options.onMessage?.({
        function: request.name,
        method: request.method,
        url: this.#secrets.mask(request.url.href),
        attempt,
        startedAt,
        durationMs: this.#clock.now() - startedAt,
        status: response?.status ?? failure?.facts.status,
        error: failure && this.#describe(failure),
        bodies: () => ({ request: mask(request.body?.describe()), response: mask(response?.text) }),
      });
    };

    try {
      const result = await send((answer) => {
        response = answer.response;
        return answer;
      });
      report();
      return result;
    } catch (error) {
      if (error instanceof Failure && !this.#options.signal?.aborted) report(error);
      throw error;
    }
  }

  /** One line. The server's message is masked before it is shortened, so no secret is split. */
  #describe({ message, facts }: Failure): string {
    const detail = this.#secrets
      .mask(facts.detail ?? '')
      .replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ')
      .trim()
      .replace(/\.$/, '');
    const shown =
      detail.length > MAX_DETAIL_LENGTH ? `${detail.slice(0, MAX_DETAIL_LENGTH)}…` : detail;
    const cause = this.#secrets.mask(message);
    return cause.endsWith(shown) ? cause : `${cause}: ${shown}`;
  }
}
