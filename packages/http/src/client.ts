import { setMaxListeners } from 'node:events';
import type { Api, Verdict } from './api.ts';
import { Attempts, type AttemptsOptions } from './attempts.ts';
import { type Authenticator, createAuthenticator, type Token } from './auth.ts';
import { type Clock, systemClock } from './clock.ts';
import { HttpError } from './errors.ts';
import { failureOf } from './failure.ts';
import type { ApiFunction, Inputs, Overload, VariableProcessor } from './function.ts';
import type { Grant } from './grants.ts';
import { graphqlVerdict, withGraphqlBody } from './graphql.ts';
import { Address } from './origin.ts';
import { Pacer } from './pacer.ts';
import { previewOf, type RequestPreview } from './preview.ts';
import { authorize } from './redirects.ts';
import { type ApiRequest, buildRequest } from './request.ts';
import type { ApiResponse } from './response.ts';
import { Secrets } from './secrets.ts';
import { checkAnswer, Sender, type SenderOptions } from './sender.ts';

/** What the clients of one API account share: its token and its rate limit. Start with `{}`. */
export interface Account {
  token?: Token | undefined;
  pacer?: Pacer;
}

export interface ClientOptions extends AttemptsOptions, SenderOptions {
  readonly account?: Account | undefined;
  /** The most calls that the account has in flight. Without it there is no limit. */
  readonly parallelCalls?: number | undefined;
  /** Replaces the origin of the API's base URL: a proxy or a simulator. */
  readonly origin?: string | undefined;
  readonly clock?: Clock | undefined;
  readonly secrets?: Secrets | undefined;
  readonly processors?: Readonly<Record<string, VariableProcessor>> | undefined;
}

export interface Client {
  /** The base URL that is called, with `origin` in place. */
  readonly baseUrl: string;
  /** The Date header of the API's first response, in milliseconds since the epoch. */
  readonly serverTime: number | undefined;
  readonly secrets: Secrets;
  /**
   * In a replay, the revision of the recorded calls: 1 for release 0.1.0. Code that has changed its
   * calls since then must make the earlier ones. It is `undefined` against a store.
   */
  readonly replayedRevision?: number | undefined;
  /** In a replay, the names of the functions that the recording holds. */
  readonly replayedFunctions?: ReadonlySet<string> | undefined;
  /** How many calls may be in flight now. It falls while the API throttles or is slow. */
  readonly concurrency?: number;
  /** A client of the same account, whose calls also end when this signal aborts. */
  withSignal?(signal: AbortSignal): Client;
  /** Resolves with a success. Throws an `HttpError`, or the signal's reason once it aborts. */
  call(fn: ApiFunction, inputs?: Inputs): Promise<ApiResponse>;
  /** The request that `call` would send, with secrets masked. Nothing is sent. */
  preview(fn: ApiFunction, inputs?: Inputs): Promise<RequestPreview>;
  /**
   * Saves a file of any size from any origin, without credentials, and gives its size. The timeout
   * applies to each silence. Give `bytes` if it is known: a file of another size is fetched again.
   */
  download(url: string, path: string, expected?: { readonly bytes?: number }): Promise<number>;
}

export function createClient(api: Api, options: ClientOptions = {}): Client {
  return new ApiClient(api, options);
}

const DOWNLOAD: ApiFunction = { name: 'download', path: '', anonymous: true, expects: 'anything' };

class ApiClient implements Client {
  readonly baseUrl: string;
  readonly secrets: Secrets;
  readonly replayedRevision: number | undefined;
  readonly replayedFunctions: ReadonlySet<string> | undefined;
  serverTime: number | undefined;
  readonly #api: Api;
  readonly #options: ClientOptions;
  readonly #sender: Sender;
  readonly #address: Address;
  readonly #attempts: Attempts;
  readonly #pacer: Pacer;
  readonly #auth: Authenticator;

  constructor(api: Api, options: ClientOptions, auth?: Authenticator) {
    const { account = {}, clock = systemClock, secrets = new Secrets(), signal } = options;
    // Every call and wait in progress listens to it.
    if (signal) setMaxListeners(0, signal);
    for (const secret of api.secrets ?? []) secrets.add(secret);
    this.secrets = secrets;
    this.replayedRevision = options.transport?.replayedRevision;
    this.replayedFunctions = options.transport?.replayedFunctions;
    this.#api = api;
    this.#options = { ...options, account, secrets };
    this.#address = new Address(api.baseUrl, options.origin);
    this.baseUrl = this.#address.base.href;
    this.#sender = new Sender(this.#address, options);
    this.#attempts = new Attempts(clock, secrets, options);
    account.pacer ??= new Pacer(api.rateLimit, clock, options.parallelCalls);
    this.#pacer = account.pacer;
    this.#auth =
      auth ??
      createAuthenticator(api.auth ?? { type: 'none' }, {
        account,
        secrets,
        clock,
        requestToken: (grant) => this.#requestToken(grant),
      });
  }

  get concurrency(): number {
    return this.#pacer.concurrency;
  }

  withSignal(signal: AbortSignal): Client {
    const own = this.#options.signal;
    const options = { ...this.#options, signal: own ? AbortSignal.any([own, signal]) : signal };
    const client = new ApiClient(this.#api, options, this.#auth);
    client.serverTime = this.serverTime;
    return client;
  }

  async call(fn: ApiFunction, inputs: Inputs = {}): Promise<ApiResponse> {
    const first = await this.#build(fn, inputs);
    const reduce = async (cause: Overload): Promise<ApiRequest | undefined> => {
      const smaller = inputs.smaller?.(cause);
      return smaller && this.#build(fn, smaller);
    };
    if (fn.anonymous) {
      return this.#attempts.run(
        first,
        (attempt, request) =>
          attempt(async (note) => {
            const answer = note(await this.#sender.fetch(request, {}));
            return checkAnswer(request, answer, reportedErrors(fn, answer.response));
          }),
        reduce,
      );
    }

    const caller = { signal: this.#options.signal, wait: this.#attempts.wait.bind(this.#attempts) };
    let lastWasUnauthorized = false;
    return this.#attempts.run(
      first,
      (attempt, request) =>
        this.#pacer.run(fn, inputs.cost, caller, async (report) => {
          const credentials = await this.#auth.current();
          return attempt(async (note) => {
            const mayRenew = !lastWasUnauthorized;
            lastWasUnauthorized = false;
            const answer = note(await this.#sender.fetch(request, credentials));
            if (answer.leftOrigin) return checkAnswer(request, answer);

            const { response } = answer;
            this.serverTime ??= Date.parse(response.headers.date ?? '') || undefined;
            report(this.#api.allowance?.(response));
            const isUnreadable = response.status < 300 && answer.decodeError;
            const reported = reportedErrors(fn, response);
            // Part of a mutation may have been carried out before another part was denied.
            const isDenied = reported?.code === 'DENIED' && request.idempotent;
            lastWasUnauthorized =
              isDenied || this.#auth.renewOn?.includes(response.status) === true;
            if (lastWasUnauthorized && mayRenew && this.#auth.discard && !answer.wasProcessed) {
              this.#auth.discard(credentials);
              throw failureOf(response).with({ kind: 'expired' });
            }
            const verdict = isUnreadable ? undefined : (this.#api.classify?.(response) ?? reported);
            const advice = verdict?.advice ?? this.#api.advice?.[isDenied ? 401 : response.status];
            return checkAnswer(request, answer, { ...verdict, advice });
          });
        }),
      reduce,
    );
  }

  async preview(fn: ApiFunction, inputs: Inputs = {}): Promise<RequestPreview> {
    const request = await this.#build(fn, inputs);
    return previewOf(fn.anonymous ? request : authorize(request, this.#auth.masked), this.secrets);
  }

  async download(url: string, path: string, expected: { bytes?: number } = {}): Promise<number> {
    const request = await this.#build(DOWNLOAD, { url });
    return this.#attempts.run(request, (attempt) =>
      attempt((note) => this.#sender.save(request, path, expected.bytes, note)),
    );
  }

  async #requestToken({ fn, inputs, advice, read }: Grant): Promise<ApiResponse> {
    const request = await this.#build(fn, inputs);
    return this.#attempts.run(request, (attempt) =>
      attempt(async (note) => {
        const answer = note(await this.#sender.fetch(request, {}));
        const { status } = answer.response;
        // The token must be a known secret before this attempt is reported.
        read(answer.response);
        const reported = reportedErrors(fn, answer.response);
        // RFC 6749 answers a wrong id, secret or scope with 400 as well as with 401.
        const isDenied = [400, 401, 403].includes(status) || reported?.kind === 'fatal';
        const verdict = isDenied
          ? { code: 'DENIED', advice }
          : { advice: this.#api.advice?.[status] };
        return checkAnswer(request, answer, { ...reported, ...verdict });
      }),
    );
  }

  async #build(fn: ApiFunction, given: Inputs): Promise<ApiRequest> {
    const inputs = { ...given, params: { ...fn.params, ...given.params } };
    try {
      const { processors = {} } = this.#options;
      return await buildRequest(withGraphqlBody(fn, inputs), inputs, {
        address: this.#address,
        headers: this.#api.headers,
        processors,
        secrets: this.secrets,
      });
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      throw new HttpError(error.code, this.secrets.mask(`${fn.name}: ${error.message}`));
    }
  }
}

function reportedErrors({ graphql }: ApiFunction, response: ApiResponse): Verdict | undefined {
  return graphql === undefined ? undefined : graphqlVerdict(response);
}
