import { existsSync } from 'node:fs';
import type { SQL } from 'drizzle-orm/sql';
import type { Dialect, Limits, Lock } from './dialects/dialect.ts';
import { FORMAT_VERSION, formatOf, migrate, standInsFor } from './migrations.ts';
import { Reader, Transaction } from './rows.ts';
import { Snapshot } from './snapshot.ts';
import { isPostgresUrl, sqlitePath } from './url.ts';

export interface OpenOptions extends Partial<Limits> {
  /** Creates and migrates nothing. A database that does not exist yet reads as an empty one. */
  readonly readOnly?: boolean;
}

const DEFAULT_LOCK_WAIT_MS = 20_000;
/** What a statement may take beyond its wait for a lock. */
const DEFAULT_WORK_MS = 25_000;
const DEFAULT_IDLE_TIMEOUT_MS = 12_000;

/** A SQLite file or a PostgreSQL schema. Nothing in its interface tells which. */
export class Database extends Reader {
  readonly #standIns: ReadonlyMap<string, SQL> | undefined;

  constructor(dialect: Dialect, standIns?: ReadonlyMap<string, SQL>) {
    super(dialect, dialect.read, standIns);
    this.#standIns = standIns;
  }

  /** Where it is, with no password. */
  get location(): string {
    return this.dialect.location;
  }

  /** Commits all that `work` writes or none of it. Transactions take turns, across processes. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const { dialect } = this;
    return dialect.transaction((execute) => work(new Transaction(dialect, execute)), signal);
  }

  /** All that `work` reads is from one moment. */
  snapshot<T>(work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    const { dialect } = this;
    return dialect.snapshot((execute) => work(new Snapshot(dialect, execute, this.#standIns)));
  }

  /** Holds a name against all other processes, or gives `undefined` if one of them has it. */
  lock(name: string): Promise<Lock | undefined> {
    return this.dialect.lock(name);
  }

  isLocked(name: string): Promise<boolean> {
    return this.dialect.isLocked(name);
  }

  close(): Promise<void> {
    return this.dialect.close();
  }
}

/** Opens `file:PATH` or `postgres://…`, and brings it to this release's format. */
export async function openDatabase(url: string, options: OpenOptions = {}): Promise<Database> {
  const { readOnly = false, lockWaitMs = DEFAULT_LOCK_WAIT_MS } = options;
  if (isPostgresUrl(url)) {
    const { openPostgres } = await import('./dialects/postgres.ts');
    const {
      statementTimeoutMs = lockWaitMs + DEFAULT_WORK_MS,
      idleTimeoutMs = DEFAULT_IDLE_TIMEOUT_MS,
    } = options;
    return ready(openPostgres(url, { lockWaitMs, statementTimeoutMs, idleTimeoutMs }), readOnly);
  }
  const path = sqlitePath(url);
  const { openSqlite } = await import('./dialects/sqlite.ts');
  if (readOnly && !existsSync(path)) {
    return ready({ ...openSqlite(undefined, 0), location: path }, false);
  }
  return ready(openSqlite(path, lockWaitMs), readOnly);
}

async function ready(dialect: Dialect, readOnly: boolean): Promise<Database> {
  const database = new Database(dialect);
  try {
    const version = await formatOf(database);
    if (readOnly && version < FORMAT_VERSION) {
      return new Database(dialect, await standInsFor(database));
    }
    if (!readOnly) await dialect.prepare();
    if (version < FORMAT_VERSION) await database.transaction(migrate);
    return database;
  } catch (error) {
    await database.close().catch(() => {});
    throw error;
  }
}
