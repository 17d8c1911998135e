import type { Context, Subscription, Subscriptions } from '@shelfsync/connector-kit';
import { type Database, webhookAddressTable } from '@shelfsync/database';
import type { Connection } from '../connection.ts';
import { lockStream } from '../run/commit-target.ts';
import { faultOf, reconcile, removeAll, type SubscriptionChange } from './reconcile.ts';

export type { SubscriptionChange };

export interface ListedSubscription extends Pick<Subscription, 'id' | 'topic' | 'url'> {
  readonly status: 'active' | 'disabled' | 'other secret';
  readonly isOwn: boolean;
}

const ROUTE = '/webhooks/';
/** Long enough for a worker's check to end. */
const LOCK_WAIT_MS = 10_000;

/** Where a worker at this public origin takes a connection's deliveries. */
export function webhookUrl(origin: string, { name }: Pick<Connection, 'name'>): string {
  return origin + ROUTE + encodeURIComponent(name);
}

/**
 * A connection's subscriptions in its store. Its own are those that deliver to the address that it
 * registered. Any other is left alone, since it may be another installation's.
 */
export class ConnectionSubscriptions {
  readonly #database: Database;
  readonly #connection: Connection;
  readonly #store: Subscriptions;
  readonly #context: Context;
  readonly #secrets: readonly string[];

  constructor(database: Database, connection: Connection, store: Subscriptions, context: Context) {
    this.#database = database;
    this.#connection = connection;
    this.#store = store;
    this.#context = context;
    this.#secrets = connection.webhooks?.secrets ?? [];
  }

  /** The origin that was last registered, unless it has been removed since. */
  async origin(): Promise<string | undefined> {
    const [url] = await this.#registeredUrls();
    return url?.slice(0, url.lastIndexOf(ROUTE));
  }

  /** Subscribes with the first secret, and remembers the address. */
  register(origin: string): Promise<SubscriptionChange[]> {
    return this.#locked(() => this.#subscribe(origin, this.#secrets.slice(0, 1)));
  }

  /** Repairs what was registered, if anything was. It leaves a rotation of secrets to `register`. */
  async restore(): Promise<SubscriptionChange[]> {
    if (!(await this.origin())) return [];
    return this.#locked(async () => {
      // They may have been removed while this waited for the lock.
      const origin = await this.origin();
      return origin ? this.#subscribe(origin, this.#secrets) : [];
    });
  }

  /** Removes its own, and forgets the address. `origin` names one that this database does not know. */
  remove(origin?: string): Promise<SubscriptionChange[]> {
    return this.#locked(async () => {
      const changes = await removeAll(this.#store, this.#context, await this.#own(origin));
      await this.#remember([]);
      return changes;
    });
  }

  /** All that the store shows, and the topics that the streams need and that none of its own has. */
  async list(): Promise<{ subscriptions: ListedSubscription[]; missing: string[] }> {
    const urls = await this.#registeredUrls();
    const subscriptions = (await this.#store.list(this.#context)).map((it) => {
      const { id, topic, url } = it;
      const isOwn = urls.includes(url);
      const fault = isOwn ? faultOf(it, this.#secrets) : !it.isActive && 'disabled';
      return { id, topic, url, status: fault || 'active', isOwn } as const;
    });
    const isCovered = (topic: string) =>
      this.#store.optionalTopics?.includes(topic) ||
      subscriptions.some((it) => it.isOwn && it.topic === topic);
    return { subscriptions, missing: this.#topics().filter((topic) => !isCovered(topic)) };
  }

  async #subscribe(origin: string, secrets: readonly string[]): Promise<SubscriptionChange[]> {
    const url = webhookUrl(origin, this.#connection);
    const wanted = { topics: this.#topics(), url, secrets };
    const changes = await reconcile(this.#store, this.#context, await this.#own(origin), wanted);
    const known = await this.#registeredUrls();
    if (known.length !== 1 || known[0] !== url) await this.#remember([url]);
    return changes;
  }

  #topics(): string[] {
    const { topics } = this.#store;
    return [...new Set(this.#connection.streams.flatMap(({ name }) => topics[name] ?? []))];
  }

  async #own(origin: string | undefined): Promise<Subscription[]> {
    const urls = await this.#registeredUrls();
    if (origin) urls.push(webhookUrl(origin, this.#connection));
    if (urls.length === 0) return [];
    return (await this.#store.list(this.#context)).filter(({ url }) => urls.includes(url));
  }

  /** The latest first. */
  async #registeredUrls(): Promise<string[]> {
    const where = { connection: this.#connection.name };
    return (await this.#database.find(webhookAddressTable, { where }))
      .sort((a, b) => Date.parse(b.registeredAt) - Date.parse(a.registeredAt))
      .map(({ url }) => url);
  }

  #remember(urls: readonly string[]): Promise<void> {
    const { name: connection } = this.#connection;
    const registeredAt = new Date(this.#context.clock.now()).toISOString();
    return this.#database.transaction(async (transaction) => {
      await transaction.removeWhere(webhookAddressTable, { where: { connection } });
      const rows = urls.map((url) => ({ connection, url, registeredAt }));
      await transaction.insert(webhookAddressTable, rows);
    });
  }

  /** Two workers that both find a subscription missing would otherwise make it twice. */
  async #locked<Result>(work: () => Promise<Result>): Promise<Result> {
    const options = { lockWaitMs: LOCK_WAIT_MS, signal: this.#context.signal };
    const { name } = this.#connection;
    const lock = await lockStream(
      this.#database,
      { connection: name, stream: 'webhook subscriptions' },
      options,
    );
    return work().finally(() => lock.release());
  }
}
