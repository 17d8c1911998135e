import type { Context, Subscription, Subscriptions } from '@shelfsync/connector-kit';
import { HttpError } from '@shelfsync/http';

export interface SubscriptionChange {
  readonly topic: string;
  readonly url: string;
  /** `skipped` is an optional topic whose scope is missing, and `refused` one that is needed. */
  readonly action: 'kept' | 'created' | 'replaced' | 'removed' | 'skipped' | 'refused';
  readonly reason?: string;
}

export interface Wanted {
  readonly topics: readonly string[];
  readonly url: string;
  /** A subscription may have any of them. A new one gets the first. */
  readonly secrets: readonly string[];
}

/**
 * Turns a connection's own subscriptions into those that are wanted. What is not wanted is removed
 * last, so that a new address which the store refuses leaves the old one working.
 */
export async function reconcile(
  store: Subscriptions,
  context: Context,
  own: readonly Subscription[],
  wanted: Wanted,
): Promise<SubscriptionChange[]> {
  const isFor = (topic: string) => (it: Subscription) =>
    it.topic === topic && it.url === wanted.url;
  const changes: SubscriptionChange[] = [];
  for (const topic of wanted.topics) {
    changes.push(await subscribe(store, context, topic, own.filter(isFor(topic)), wanted));
  }
  const unwanted = own.filter((it) => !wanted.topics.some((topic) => isFor(topic)(it)));
  return [...changes, ...(await removeAll(store, context, unwanted))];
}

export async function removeAll(
  store: Subscriptions,
  context: Context,
  subscriptions: readonly Subscription[],
): Promise<SubscriptionChange[]> {
  for (const { id } of subscriptions) await store.remove(context, id);
  return subscriptions.map(({ topic, url }) => ({ topic, url, action: 'removed' }));
}

/** Why a subscription does not work, if it does not. */
export function faultOf(
  { isActive, hasSecret }: Subscription,
  secrets: readonly string[],
): 'disabled' | 'other secret' | undefined {
  if (!isActive) return 'disabled';
  return hasSecret && !secrets.some((secret) => hasSecret(secret)) ? 'other secret' : undefined;
}

async function subscribe(
  store: Subscriptions,
  context: Context,
  topic: string,
  existing: readonly Subscription[],
  { url, secrets }: Wanted,
): Promise<SubscriptionChange> {
  const working = existing.find((it) => !faultOf(it, secrets));
  // A store may allow only one for each topic and address, so the others go first.
  const others = existing.filter((it) => it !== working);
  await removeAll(store, context, others);
  if (working) return { topic, url, action: 'kept' };

  try {
    await store.create(context, topic, url, secrets[0] ?? '');
  } catch (error) {
    if (!(error instanceof HttpError && error.code === 'MISSING_SCOPE')) throw error;
    const action = store.optionalTopics?.includes(topic) ? 'skipped' : 'refused';
    return { topic, url, action, reason: error.message };
  }
  const reason = others[0] && faultOf(others[0], secrets);
  return reason ? { topic, url, action: 'replaced', reason } : { topic, url, action: 'created' };
}
