import { request } from 'node:http';
import { isLoopback } from '@shelfsync/http';
import type { Edit } from './edits.ts';
import type { Random } from './random.ts';
import type { Simulator } from './store.ts';

export interface WebhookSimulator extends Simulator {
  readonly webhooks: SimulatedWebhooks;
}

export interface SimulatedSubscription {
  readonly id: string;
  /** `*` stands for every topic. */
  readonly topic: string;
  readonly url: string;
  readonly secret: string;
  /** Set it to `false` to disable the subscription, as a store does after failures. */
  isActive: boolean;
  /** Other fields that the store keeps and lists. */
  readonly fields?: Readonly<Record<string, unknown>>;
}

export interface SimulatedDelivery {
  readonly url: string;
  /** The names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

/** How one kind of store tells of an edit. */
export interface WebhookFormat {
  messagesOf(edit: Edit): Iterable<readonly [topic: string, body: string]>;
  headersOf(
    subscription: SimulatedSubscription,
    topic: string,
    body: string,
  ): SimulatedDelivery['headers'];
}

/** A store's subscriptions, and what it sends to them. */
export class SimulatedWebhooks {
  subscriptions: readonly SimulatedSubscription[] = [];
  readonly #format: WebhookFormat;
  readonly #sending = new Set<Promise<unknown>>();
  #held: SimulatedDelivery[] | undefined;
  #lastId = 0;

  constructor(format: WebhookFormat) {
    this.#format = format;
  }

  subscribe(input: Omit<SimulatedSubscription, 'id' | 'isActive'>): SimulatedSubscription {
    const subscription = { ...input, id: String(++this.#lastId), isActive: true };
    this.subscriptions = [...this.subscriptions, subscription];
    return subscription;
  }

  /** Gives the subscription, if there was one. */
  unsubscribe(id: string): SimulatedSubscription | undefined {
    const found = this.subscriptions.find((it) => it.id === id);
    this.subscriptions = this.subscriptions.filter((it) => it !== found);
    return found;
  }

  readonly onEdit = (edit: Edit): void => {
    if (this.subscriptions.length === 0) return;
    for (const [topic, body] of this.#format.messagesOf(edit)) {
      for (const subscription of this.subscriptions) {
        if (!subscription.isActive || ![topic, '*'].includes(subscription.topic)) continue;
        const headers = {
          'content-type': 'application/json',
          ...this.#format.headersOf(subscription, topic, body),
        };
        const delivery = { url: subscription.url, headers, body: Buffer.from(body) };
        if (this.#held) this.#held.push(delivery);
        else void this.send(delivery);
      }
    }
  };

  /** From now on, keeps deliveries for `take` and sends none by itself. */
  hold(): void {
    this.#held ??= [];
  }

  take(): SimulatedDelivery[] {
    return this.#held?.splice(0) ?? [];
  }

  /** Gives the answer's status, or `undefined` if there was none. Nothing is sent beyond loopback. */
  async send({ url, headers, body }: SimulatedDelivery): Promise<number | undefined> {
    if (!url.startsWith('http:') || !isLoopback(new URL(url))) return undefined;
    // `fetch` takes several times as long, which a benchmark would hold against the receiver.
    const status = new Promise<number | undefined>((resolve, reject) => {
      request(url, { method: 'POST', headers }, (answer) => resolve(answer.resume().statusCode))
        .on('error', reject)
        .end(body);
    })
      .catch(() => undefined)
      .finally(() => this.#sending.delete(status));
    this.#sending.add(status);
    return status;
  }

  /** Resolves once all that was sent has been answered. */
  async settled(): Promise<void> {
    await Promise.all(this.#sending);
  }
}

/** The deliveries as they might arrive: some twice, in any order, and a share of them not at all. */
export function unreliably(
  deliveries: readonly SimulatedDelivery[],
  random: Random,
  dropped = 0,
): SimulatedDelivery[] {
  return deliveries
    .filter(() => !random.chance(dropped))
    .flatMap((delivery) => (random.chance(0.3) ? [delivery, delivery] : [delivery]))
    .map((delivery) => ({ delivery, place: random.integer(0, 1_000_000) }))
    .sort((a, b) => a.place - b.place)
    .map(({ delivery }) => delivery);
}
