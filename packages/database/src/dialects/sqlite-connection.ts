import type { SQL } from 'drizzle-orm/sql';
import Driver from 'libsql';
import { DatabaseError } from '../errors.ts';
import { type Execute, toQuery } from './dialect.ts';
import { cannotOpen, explain } from './sqlite-errors.ts';

const BLOCKING_WAIT_MS = 50;
/** A page takes about thirty statements. Each one that is kept holds its last parameters. */
const MAX_PREPARED = 100;

type Prepared = (parameters: unknown[]) => unknown[];

/** One connection, which prepares each statement once. Without a path, its database is in memory. */
export class Connection {
  readonly location: string;
  readonly #prepared = new Map<string, Prepared>();
  #driver: Driver.Database;

  constructor(path: string | undefined) {
    this.location = path ?? ':memory:';
    this.#driver = this.#open();
  }

  /** Runs statements that take no parameters and give no rows. */
  run(statements: string): void {
    this.#call((driver) => driver.exec(statements));
  }

  all(statement: SQL): Record<string, unknown>[] {
    const { sql: text, params } = toQuery(statement, () => '?');
    const parameters = params.map((value) => (typeof value === 'boolean' ? Number(value) : value));
    return this.#call((driver) => {
      const prepared = this.#prepared.get(text) ?? this.#prepare(driver, text);
      return prepared(parameters) as Record<string, unknown>[];
    });
  }

  /** Gives `work` the transaction that has been begun, and rolls back what it leaves uncommitted. */
  async inTransaction<T>(work: (execute: Execute) => Promise<T>): Promise<T> {
    let hasEnded = false;
    try {
      return await work(async (statement) => {
        // A trigger or a full disk may have ended it, and the statement would then commit by itself.
        if (hasEnded || !this.#isInTransaction())
          throw new DatabaseError(
            'DATABASE_FAILED',
            `A transaction of ${this.location} has ended.`,
          );
        return this.all(statement);
      });
    } finally {
      hasEnded = true;
      if (this.#isInTransaction()) this.run('rollback');
    }
  }

  reconnect(): void {
    this.close();
    this.#driver = this.#open();
  }

  close(): void {
    // The driver keeps the connection, and so its locks, until its statements are collected.
    if (this.#isInTransaction()) this.run('rollback');
    this.#prepared.clear();
    if (this.#driver.open) this.#driver.close();
  }

  #open(): Driver.Database {
    try {
      return new Driver(this.location, { timeout: BLOCKING_WAIT_MS });
    } catch {
      throw cannotOpen(this.location);
    }
  }

  #prepare(driver: Driver.Database, text: string): Prepared {
    const statement = driver.prepare(text);
    const givesRows = statement.columns().length > 0;
    const prepared: Prepared = (parameters) => {
      if (givesRows) return statement.all(parameters);
      statement.run(parameters);
      return [];
    };
    if (this.#prepared.size === MAX_PREPARED) this.#prepared.clear();
    this.#prepared.set(text, prepared);
    return prepared;
  }

  /** Asking a closed driver would abort the process. */
  #isInTransaction(): boolean {
    return this.#driver.open && this.#driver.inTransaction;
  }

  #call<T>(work: (driver: Driver.Database) => T): T {
    if (!this.#driver.open)
      throw new DatabaseError('DATABASE_FAILED', `The database ${this.location} has been closed.`);
    try {
      return work(this.#driver);
    } catch (error) {
      throw error instanceof Driver.SqliteError ? explain(this.location, error) : error;
    }
  }
}
