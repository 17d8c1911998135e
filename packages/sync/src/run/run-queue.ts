// Runs read their stores at the same time, but write their records one run after another. So keys,
// owners and links come out as if each run had begun when the one before it ended.
import { EventEmitter, once } from 'node:events';
import type { Transport } from '@shelfsync/http';
import type { Connection, ConnectionStream } from '../connection.ts';

/** Each holds a lock, which on PostgreSQL is a session, and the pages that it has read ahead. */
const MAX_OPEN_RUNS = 6;

/** A run is `recorded` with an id, has `checked` that the store is its own, and has `ended`. */
const STAGES = ['recorded', 'checked', 'ended'] as const;
type Stage = (typeof STAGES)[number];

/** A run's place in a queue. */
export interface Place {
  /** Whether a run before it has yet to end. */
  isEarly(): boolean;
  /** Waits until all the runs before it have reached a stage. */
  waitFor(stage: Stage, signal?: AbortSignal): Promise<void>;
  reach(stage: Stage): void;
}

interface QueueOptions {
  readonly dryRun?: boolean | undefined;
  readonly transport?: Transport | undefined;
  readonly acceptStore?: boolean | undefined;
}

export class RunQueue {
  readonly #maxOpen: number;
  /** For each run, the index of the last stage that it has reached. */
  readonly #stages: number[] = [];
  readonly #events = new EventEmitter().setMaxListeners(0);

  /**
   * Nothing overlaps in a dry run or a recording, whose streams share their state, or when the
   * store may change, since that ends the connection's other runs.
   */
  constructor({ dryRun, transport, acceptStore }: QueueOptions = {}) {
    this.#maxOpen = dryRun || transport || acceptStore ? 1 : MAX_OPEN_RUNS;
  }

  /** Queues a run for each stream, behind those that are queued already. */
  add<Result>(
    { parallelCalls, connector }: Connection,
    streams: readonly ConnectionStream[],
    run: (stream: ConnectionStream, place: Place) => Promise<Result>,
  ): Promise<Result[]> {
    const isSerial = (parallelCalls ?? connector.parallelCalls ?? 1) === 1;
    return Promise.all(
      streams.map(async (stream, at) => {
        const index = this.#stages.push(-1) - 1;
        const place = this.#placeAt(index);
        await this.#waitFor(index - this.#maxOpen + 1, 'ended');
        await place.waitFor(isSerial && at > 0 ? 'ended' : 'recorded');
        return run(stream, place).finally(() => place.reach('ended'));
      }),
    );
  }

  #placeAt(index: number): Place {
    return {
      isEarly: () => !this.#haveReached(index, 'ended'),
      waitFor: (stage, signal) => this.#waitFor(index, stage, signal),
      reach: (stage) => {
        this.#stages[index] = STAGES.indexOf(stage);
        this.#events.emit('progress');
      },
    };
  }

  async #waitFor(count: number, stage: Stage, signal?: AbortSignal): Promise<void> {
    while (!this.#haveReached(count, stage)) await once(this.#events, 'progress', { signal });
  }

  /** Whether the first `count` runs have. */
  #haveReached(count: number, stage: Stage): boolean {
    return this.#stages.every((reached, at) => at >= count || reached >= STAGES.indexOf(stage));
  }
}
