import type { Context } from './contract.ts';

/** How a store tells of changes. A delivery is only a cue: the records it names are read again. */
export interface Webhooks<Settings = unknown> {
  /** Whether this connection's store sent the delivery with this secret. Compare in constant time. */
  verify(delivery: WebhookDelivery, secret: string, settings: Settings): boolean;
  /** What a verified delivery names. An unknown topic names nothing. */
  cues(delivery: WebhookDelivery, settings: Settings): readonly Cue[];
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
  /** Every subscription that the credentials can see, whoever made it. */
  list(context: Context<Settings>): Promise<readonly Subscription[]>;
  create(context: Context<Settings>, topic: string, url: string, secret: string): Promise<void>;
  remove(context: Context<Settings>, id: string): Promise<void>;
}

export interface Subscription {
  readonly id: string;
  readonly topic: string;
  readonly url: string;
  /** False once the store has paused or disabled it. */
  readonly isActive: boolean;
}
