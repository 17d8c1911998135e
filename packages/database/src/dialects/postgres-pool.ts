import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { DatabaseError } from '../errors.ts';
import { type Execute, toQuery } from './dialect.ts';
import { withClearErrors } from './postgres-errors.ts';
import { applying, refuseTransactionPooling, type Session } from './postgres-session.ts';

/** How long after a statement's own timeout the server may take to say so. */
const ANSWER_GRACE_MS = 5000;
const MAX_TIMER_MS = 2 ** 31 - 1;
const TOO_MANY_CONNECTIONS = '53300';
const FULL_SERVER_WAIT_MS = 10_000;
const FULL_SERVER_RETRY_MS = 50;

// Compiling a statement costs more than running it. At the default page cost, the planner reads
// a whole table to find one page's keys in it.
const PLANNER = { jit: 'off', random_page_cost: '0.25' };

/** A timeout from the URL, the role or the server stands. */
const DEFAULT_TIMEOUT = `
  select setting::int as ms, case when setting = '0' then set_config(name, $1, false) end
  from pg_settings where name = 'statement_timeout'`;

/** A connection that is lent out. */
export interface Borrowed {
  readonly execute: Execute;
  /** Fails the statement that is under way. */
  hangUp(): void;
  /** A connection in doubt is dropped, which rolls back whatever state it is in. */
  release(isInDoubt?: boolean): void;
}

/** Connections on which every call has a deadline, even if the server has gone silent. */
export class Pool {
  readonly #pool: pg.Pool;
  #statementTimeoutMs: number;
  #isPoolerChecked = false;

  constructor(
    private readonly session: Session,
    private readonly location: string,
    private readonly defaultTimeoutMs: number,
  ) {
    this.#statementTimeoutMs = defaultTimeoutMs;
    const onConnect = (client: pg.ClientBase) => this.#withDeadline(this.#setUp(client));
    this.#pool = new pg.Pool({ ...session.config, max: 4, onConnect });
    // A dropped connection fails its next query, which is where it is reported.
    this.#pool.on('error', () => {});
    this.#pool.on('connect', (client) => client.on('error', () => {}));
  }

  async borrow(): Promise<Borrowed> {
    const client = await withClearErrors(this.location, () => this.#connect());
    return {
      execute: async (statement) => {
        const { sql: text, params } = toQuery(statement, (index) => `$${index + 1}`);
        const run = () => this.#withDeadline(client.query(text, params));
        return (await withClearErrors(this.location, run)).rows;
      },
      hangUp: () => void (client as unknown as pg.Client).end(),
      release: (isInDoubt) => client.release(isInDoubt),
    };
  }

  readonly read: Execute = async (statement) => {
    const { execute, release } = await this.borrow();
    try {
      const rows = await execute(statement);
      release();
      return rows;
    } catch (error) {
      release(true);
      throw error;
    }
  };

  async close(): Promise<void> {
    await this.#withDeadline(this.#pool.end(), ANSWER_GRACE_MS).catch(() => {});
  }

  /** Locks may have taken the role's last connections. Then one of the pool's own is waited for. */
  async #connect(): Promise<pg.PoolClient> {
    const deadline = performance.now() + FULL_SERVER_WAIT_MS;
    for (;;) {
      try {
        return await this.#pool.connect();
      } catch (error) {
        const isFull = error instanceof pg.DatabaseError && error.code === TOO_MANY_CONNECTIONS;
        if (!isFull || this.#pool.totalCount === 0 || performance.now() > deadline) throw error;
        await sleep(FULL_SERVER_RETRY_MS);
      }
    }
  }

  async #setUp(client: pg.ClientBase): Promise<void> {
    if (!this.#isPoolerChecked) await refuseTransactionPooling(client, this.session, this.location);
    this.#isPoolerChecked = true;
    await client.query(applying({ ...PLANNER, ...this.session.settings }));
    const { rows } = await client.query<{ ms: number }>(DEFAULT_TIMEOUT, [this.defaultTimeoutMs]);
    this.#statementTimeoutMs = rows[0]?.ms || this.defaultTimeoutMs;
  }

  #withDeadline<T>(work: PromiseLike<T>, ms = this.#answerTimeoutMs()): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const giveUp = () =>
        reject(
          new DatabaseError(
            'DATABASE_UNAVAILABLE',
            `The database ${this.location} gave no answer in ${Math.ceil(ms / 1000)} s. ` +
              'Check the server and the network.',
          ),
        );
      // After a blocked event loop, timers fire before an answer that has arrived is read.
      const timer = setTimeout(() => setImmediate(giveUp), ms);
      work.then(resolve, reject).then(() => clearTimeout(timer));
    });
  }

  #answerTimeoutMs(): number {
    const graceMs = Math.min(ANSWER_GRACE_MS, this.defaultTimeoutMs);
    return Math.min(this.#statementTimeoutMs + graceMs, MAX_TIMER_MS);
  }
}
