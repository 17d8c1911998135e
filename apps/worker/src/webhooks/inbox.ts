import { setImmediate } from 'node:timers/promises';
import {
  addCues,
  type CueKey,
  cueTable,
  type Database,
  lastWebhookTable,
  type Transaction,
} from '@shelfsync/database';

const MAX_BACKLOG = 100_000;
/** A store waits about five seconds for its answer. */
const COMMIT_TIMEOUT_MS = 4000;
const MAX_GATHER_MS = 250;
/** A request takes one turn to be accepted, and more to be read. */
const QUIET_TURNS = 3;

export interface InboxOptions {
  readonly database: Database;
  /** The most records of one connection that may wait. */
  readonly maxBacklog?: number;
  onStored(keys: readonly CueKey[]): void;
}

interface Delivery {
  readonly connection: string;
  readonly keys: readonly CueKey[];
  resolve(isStored: boolean): void;
  reject(error: unknown): void;
}

/** Stores deliveries. All that come while it waits for a writer's turn share one commit. */
export class Inbox {
  readonly #options: InboxOptions;
  readonly #waiting: Delivery[] = [];
  #isFlushing = false;

  constructor(options: InboxOptions) {
    this.#options = options;
  }

  /** Resolves once the cues are committed, or with false if the connection's backlog is full. */
  add(connection: string, keys: readonly CueKey[]): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ connection, keys, resolve, reject });
      if (!this.#isFlushing) void this.#flush();
    });
  }

  async #flush(): Promise<void> {
    this.#isFlushing = true;
    while (this.#waiting.length > 0) {
      let group: Delivery[] = [];
      try {
        const stored = await this.#options.database.transaction(async (transaction) => {
          await this.#gather();
          group = group.concat(this.#waiting.splice(0));
          return this.#store(transaction, group);
        }, AbortSignal.timeout(COMMIT_TIMEOUT_MS));
        for (const delivery of group) delivery.resolve(stored.has(delivery));
        this.#options.onStored([...stored].flatMap(({ keys }) => keys));
      } catch (error) {
        for (const delivery of group.concat(this.#waiting.splice(0))) delivery.reject(error);
      }
    }
    this.#isFlushing = false;
  }

  /**
   * Lets in the deliveries that have queued at the socket. Node accepts one connection in each turn
   * of its event loop, and a scan makes those turns long, except while it waits to write.
   */
  async #gather(): Promise<void> {
    const deadline = performance.now() + MAX_GATHER_MS;
    for (let quiet = 0; quiet < QUIET_TURNS && performance.now() < deadline; ) {
      const before = this.#waiting.length;
      await setImmediate();
      quiet = this.#waiting.length > before ? 0 : quiet + 1;
    }
  }

  async #store(transaction: Transaction, group: readonly Delivery[]): Promise<Set<Delivery>> {
    const { maxBacklog = MAX_BACKLOG } = this.#options;
    const receivedAt = new Date().toISOString();
    const open = new Set<string>();
    for (const connection of new Set(group.map((it) => it.connection))) {
      const backlog = await transaction.count(cueTable, { where: { connection } });
      if (backlog < maxBacklog) open.add(connection);
    }
    const stored = group.filter(({ connection }) => open.has(connection));
    await addCues(
      transaction,
      stored.flatMap(({ keys }) => keys),
      receivedAt,
    );
    await transaction.upsert(
      lastWebhookTable,
      [...open].map((connection) => ({ connection, receivedAt })),
    );
    return new Set(stored);
  }
}
