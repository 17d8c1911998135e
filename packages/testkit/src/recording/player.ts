import type { Api, ApiRequest, Incoming, Transport } from '@shelfsync/http';
import type { Fault } from '../simulators/store.ts';
import { describeRequest, editBytes } from './bodies.ts';
import { ignoreFieldSelection } from './field-selection.ts';
import { intercept } from './interceptors.ts';
import {
  type Difference,
  describeDifference,
  differences,
  distance,
  partsOf,
  type RequestParts,
} from './matching.ts';
import {
  type Exchange,
  labelOf,
  OWN_ORIGIN,
  REVISION,
  type RecordedResponse,
  type Recording,
  RecordingError,
  TOKEN_FUNCTION,
} from './recording.ts';
import { outdatedRereads } from './rereads.ts';
import { type Scrubbers, scrubRequest } from './scrub.ts';
import { grantFor } from './tokens.ts';
import { replaceOrigin } from './volatile.ts';

/** Says what goes wrong at a call. The recorded answer is kept for the retry. */
export type FaultPlan = (call: {
  /** Counts every call from 1, retries too. */
  number: number;
  function: string;
  /** The recorded exchange that would answer it. */
  exchange: Exchange | undefined;
}) => Fault | undefined;

export interface PlayerOptions {
  /** The origin that the connection calls now. */
  readonly origin: string;
  readonly scrubbers: Scrubbers;
  readonly api: Api;
  readonly faults?: FaultPlan | undefined;
}

interface Entry {
  readonly exchange: Exchange;
  readonly label: string;
  readonly parts: RequestParts;
}

const MAX_DIFFERENCES_SHOWN = 3;

/** A transport that answers each request with the first unused exchange that matches it. */
export class Player {
  readonly #entries: readonly Entry[];
  readonly #unused: Set<Entry>;
  readonly #recording: Recording;
  /** The requests that an interceptor of the test's own answered. */
  readonly #overridden: RequestParts[] = [];
  readonly #options: PlayerOptions;
  /** Only set for a recording of an earlier revision. */
  readonly #ignoredSelection: Api['fieldSelection'];
  #calls = 0;
  readonly transport: Transport;
  /** The first request that matched nothing, even if the connector went on without its answer. */
  unexpected: RecordingError | undefined;

  constructor(recording: Recording, options: PlayerOptions) {
    const { exchanges, revision = REVISION } = recording;
    this.#recording = recording;
    this.#options = options;
    this.#ignoredSelection = revision < REVISION ? options.api.fieldSelection : undefined;
    this.transport = Object.assign(this.#send.bind(this), {
      replayedRevision: revision,
      replayedFunctions: new Set(exchanges.flatMap((exchange) => exchange.function ?? [])),
    });
    // The requests of a HAR file or of nock's still hold their original credentials and times.
    this.#entries = exchanges.map((exchange, index) => ({
      exchange,
      label: labelOf(exchange, index),
      parts: partsOf(scrubRequest(exchange.request, options.scrubbers)),
    }));
    this.#unused = new Set(this.#entries);
  }

  #send(request: ApiRequest, signal: AbortSignal): Promise<Incoming> {
    const parts = partsOf(describeRequest(request));
    return intercept(request, signal, {
      onOverridden: () => this.#overridden.push(parts),
      respond: () => {
        const response = this.#respond(request, parts);
        if (response instanceof Error) return response;
        if (!('error' in response)) return this.#withCurrentOrigin(response);
        return Object.assign(new Error(`${response.error}, as recorded`), { code: response.error });
      },
    });
  }

  /** Token requests do not count: other credentials may need more of them, or none. */
  unused(): string[] {
    const left = new Set(this.#unused);
    for (const parts of this.#overridden) {
      const entry = this.#firstMatch(parts, left);
      if (entry) left.delete(entry);
    }
    const outdated = outdatedRereads(
      this.#recording,
      [...left].map(({ exchange }) => exchange),
    );
    return [...left]
      .filter(
        ({ exchange }) => exchange.function !== TOKEN_FUNCTION && !outdated.includes(exchange),
      )
      .map(({ label }) => label);
  }

  #respond(request: ApiRequest, parts: RequestParts): Exchange['response'] | Error {
    const entry = this.#firstMatch(parts);
    const call = { number: ++this.#calls, function: request.name, exchange: entry?.exchange };
    const fault = this.#options.faults?.(call);
    if (fault !== undefined && fault !== 'cut') return responseOf(fault);
    if (!entry && request.name !== TOKEN_FUNCTION) return this.#unexpectedRequest(request, parts);

    const response = entry?.exchange.response ?? grantFor(this.#options.api.auth);
    if (fault === 'cut') return cutShort(response);
    if (entry) this.#unused.delete(entry);
    return response;
  }

  #firstMatch(parts: RequestParts, among = this.#unused): Entry | undefined {
    for (const entry of among) {
      if (this.#compare(parts, entry.parts).length === 0) return entry;
    }
    return undefined;
  }

  #compare(sent: RequestParts, recorded: RequestParts): Difference[] {
    const found = differences(sent, recorded);
    const selection = this.#ignoredSelection;
    return selection ? ignoreFieldSelection(found, selection, recorded) : found;
  }

  #withCurrentOrigin(response: RecordedResponse): RecordedResponse {
    const relocate = (text: string): string =>
      replaceOrigin(text, OWN_ORIGIN, this.#options.origin);
    const headers = Object.entries(response.headers).map(([name, value]) => [
      name,
      relocate(value),
    ]);
    return {
      ...response,
      headers: Object.fromEntries(headers),
      body: editBytes(response.body, relocate),
    };
  }

  #unexpectedRequest(request: ApiRequest, parts: RequestParts): Error {
    const shown = scrubRequest(describeRequest(request), this.#options.scrubbers);
    const reason = this.#explain(parts, partsOf(shown));
    this.unexpected ??= new RecordingError(
      'REPLAY_UNEXPECTED_REQUEST',
      `${request.name}: ${shown.method} ${shown.url} is not in the recording: ${reason}. ` +
        'If the change is meant, record again.',
    );
    // The client knows this code of nock's, and does not retry it.
    return Object.assign(new Error(reason), { code: 'ERR_NOCK_NO_MATCH' });
  }

  /** `shown` holds the same request without its secrets. */
  #explain(parts: RequestParts, shown: RequestParts): string {
    const [nearest] = [...this.#unused, ...this.#entries]
      .map(({ label, parts: recorded }) => ({ label, found: this.#compare(parts, recorded) }))
      .sort((a, b) => distance(a.found) - distance(b.found));
    if (!nearest) return 'the recording has no calls';
    const { label, found } = nearest;
    if (found.length === 0) return `it repeats ${label} more often than was recorded`;

    const listed = found
      .slice(0, MAX_DIFFERENCES_SHOWN)
      .map((difference) => describeDifference({ ...difference, sent: shown.get(difference.part) }));
    if (found.length > listed.length) listed.push(`and ${found.length - listed.length} more`);
    return `compared with the nearest, ${label}, ${listed.join('; ')}`;
  }
}

function responseOf(fault: Exclude<Fault, 'cut'>): Exchange['response'] {
  if (fault === 'reset') return { error: 'ECONNRESET' };
  if (fault === 'hang') return { error: 'ETIMEDOUT' };
  if (fault === 'throttle') return responseOf({ status: 429 });
  const headers = Object.entries(fault.headers ?? {}).map(([name, value]) => [
    name.toLowerCase(),
    [value].flat().join(', '),
  ]);
  return {
    status: fault.status,
    headers: Object.fromEntries(headers),
    body: Buffer.from(fault.body ?? ''),
  };
}

function cutShort(response: Exchange['response']): Exchange['response'] {
  if ('error' in response) return response;
  return { ...response, body: response.body.subarray(0, response.body.length >> 1), cut: true };
}
