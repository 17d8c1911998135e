import { UsageError } from '@shelfsync/config/errors';
import { urlSchema } from '@shelfsync/http';
import { counted, dim, red } from '@shelfsync/output';
import { type SubscriptionChange, webhookUrl } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import { forEachStore } from './each-store.ts';

interface Flags {
  readonly url?: string;
}

const BY_HAND = "its subscriptions are managed in the store's admin";

export function register(
  invocation: Invocation,
  names: readonly string[],
  flags: Flags,
): Promise<Outcome> {
  const given = originOf(flags);
  return forEachStore(invocation, {
    names,
    needsSecret: true,
    async run(subscriptions, connection) {
      const origin = given ?? (await subscriptions.origin());
      if (!origin) throw new UsageError("Give --url, the worker's public origin.");
      const url = webhookUrl(origin, connection);
      const changes = await subscriptions.register(origin);
      const details = { url, ...reportOf(changes) };

      const refused = changes.filter(({ action }) => action === 'refused');
      if (refused.length > 0) {
        const reasons = [...new Set(refused.map(({ reason }) => reason))].join(' ');
        const message = `${reasons} Grant what is missing in the store's admin, and register again.`;
        return { code: 'MISSING_SCOPE', message, ...details };
      }
      const active = changes.filter(({ action }) => action !== 'removed' && action !== 'skipped');
      return { message: `${counted(active.length, 'subscription')} to ${url}`, ...details };
    },
    byHand(connection) {
      const url = webhookUrl(given ?? '', connection);
      return {
        message: `subscribe in the store's admin, with the address ${url}`,
        url,
        subscriptions: [],
      };
    },
  });
}

export function list(invocation: Invocation, names: readonly string[]): Promise<Outcome> {
  return forEachStore(invocation, {
    names,
    readOnly: true,
    async run(store, connection) {
      const origin = await store.origin();
      const { subscriptions, missing } = await store.list();
      const rows = subscriptions.map(({ topic, status, isOwn, url }) =>
        isOwn
          ? [topic, status === 'active' ? status : red(status), url]
          : [topic, `${status}, not its own`, url].map(dim),
      );
      if (origin) rows.push(...missing.map((topic) => [topic, red('missing')]));
      const table = { headings: ['topic', 'status', 'address'], rows };

      const url = origin ? webhookUrl(origin, connection) : null;
      const working = subscriptions.filter(({ isOwn, status }) => isOwn && status === 'active');
      const message = url
        ? `${counted(working.length, 'subscription')} to ${url}`
        : 'not registered';
      return { message, url, subscriptions, missing, table };
    },
    byHand: () => ({ message: BY_HAND, subscriptions: [] }),
  });
}

export function remove(
  invocation: Invocation,
  names: readonly string[],
  flags: Flags,
): Promise<Outcome> {
  const given = originOf(flags);
  return forEachStore(invocation, {
    names,
    async run(subscriptions) {
      if (!given && !(await subscriptions.origin())) {
        const message = 'not registered. To remove what another database registered, give --url.';
        return { message, subscriptions: [] };
      }
      const changes = await subscriptions.remove(given);
      return {
        message: `removed ${counted(changes.length, 'subscription')}`,
        ...reportOf(changes),
      };
    },
    byHand: () => ({ message: BY_HAND, subscriptions: [] }),
  });
}

function reportOf(changes: readonly SubscriptionChange[]) {
  const rows = changes.map(({ topic, action, reason, url }) => [
    topic,
    action,
    action === 'removed' ? url : reason,
  ]);
  return { subscriptions: changes, table: { headings: ['topic', 'action', 'note'], rows } };
}

/** It may have a path, for a worker behind a proxy. */
function originOf({ url }: Flags): string | undefined {
  if (url === undefined) return undefined;
  const parsed = URL.parse(url);
  const origin = parsed && parsed.origin + parsed.pathname.replace(/\/+$/, '');
  const hasMore = parsed?.username || parsed?.password || parsed?.search || parsed?.hash;
  if (!origin || hasMore || !urlSchema.safeParse(url).success) {
    throw new UsageError(
      '--url must be an https address such as https://hooks.example.com, with no password or query.',
    );
  }
  if (/\/webhooks(\/|$)/.test(parsed.pathname)) {
    throw new UsageError(
      'Leave /webhooks out of --url. It is added, with the name of each connection.',
    );
  }
  return origin;
}
