import type { Context } from './context.ts';

/** How a store tells of changes. A delivery is only a cue: the records it names are read again. */
export interface Webhooks<Settings = unknown> {
  /** Whether this connection's store sent the delivery with this secret. Compare in constant time. */
  verify(delivery: WebhookDelivery, secret: string, settings: Settings): boolean;
  /** What a verified delivery names. An unknown topic names nothing. */
  cues(delivery: WebhookDelivery, settings: Settings): readonly Cue[];
  /**
   * For deliveries that name a record by something else, such as its inventory item. It is given a
   * batch of the cues' ids, and asks the store for the stream's own.
   */
  resolveIds?(
    context: Context<Settings>,
    stream: string,
    ids: readonly string[],
  ): Promise<readonly string[]>;
  /** Whether this is the store's unsigned test of the address, which gets 200 and does nothing. */
  isPing?(delivery: WebhookDelivery): boolean;
  /** Without it, the user subscribes in the store's admin. */
  readonly subscriptions?: Subscriptions<Settings>;
}

export interface WebhookDelivery {
  /** The names are in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** The bytes as they were sent. */
  readonly body: Uint8Array;
}

export interface Cue {
  /** It is ignored if the connection does not have this stream on. */
  readonly stream: string;
  /** Ids for the stream's `readByIds`. Without them, the stream runs as it does on its schedule. */
  readonly ids?: readonly string[];
}

export interface Subscriptions<Settings = unknown> {
  /** The topics that each stream needs. */
  readonly topics: Readonly<Record<string, readonly string[]>>;
  /** Those of them that only add to the others, so that a missing scope is no failure. */
  readonly optionalTopics?: readonly string[];
  /** Every subscription that the credentials can see, whoever made it. */
  list(context: Context<Settings>): Promise<readonly Subscription[]>;
  /** An `HttpError` with the code `MISSING_SCOPE` skips this topic. Any other error stops all. */
  create(context: Context<Settings>, topic: string, url: string, secret: string): Promise<void>;
  remove(context: Context<Settings>, id: string): Promise<void>;
}

export interface Subscription {
  readonly id: string;
  readonly topic: string;
  readonly url: string;
  /** False once the store has paused or disabled it. */
  readonly isActive: boolean;
  /** Whether it was made with this secret. Absent if the store signs with a secret of its own. */
  hasSecret?(secret: string): boolean;
}
