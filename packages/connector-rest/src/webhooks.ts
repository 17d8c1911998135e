import {
  hasHmac,
  hasSecretHeader,
  type Json,
  jsonBodyOf,
  valueAt,
  type Webhooks,
} from '@shelfsync/connector-kit';
import type { Settings } from './settings.ts';

/** Printable, and short enough for a URL. A lone dot or two would be a step of its path. */
const USABLE_ID = /^(?!\.\.?$)[^\p{Cc}\p{Cs}]{1,255}$/u;

export const webhooks: Webhooks<Settings> = {
  verify(delivery, secret, { webhooks: { hmac, secretHeader } = {} }) {
    if (hmac) return hasHmac(delivery, secret, hmac);
    return secretHeader !== undefined && hasSecretHeader(delivery, secret, secretHeader);
  },

  cues(delivery, { functions, webhooks: { topicHeader, topicPath, events } = {} }) {
    const synced = Object.keys(functions).filter((name) => functions[name]?.mapping);
    if (!events) return synced.map((stream) => ({ stream }));
    const body = jsonBodyOf(delivery);
    const topic = topicHeader
      ? delivery.headers[topicHeader.toLowerCase()]
      : topicPath && valueAt(body, topicPath);
    return events
      .filter(({ topics }) => topics?.includes(String(topic)) ?? true)
      .map(({ stream, ids: path }) => {
        const ids = path && functions[stream]?.byIds ? idsAt(body, path) : [];
        // Something has changed, even if the delivery does not say what.
        return ids.length > 0 ? { stream, ids } : { stream };
      });
  },
};

/** The path passes through lists, with or without a `*` for their elements. */
function idsAt(body: Json | undefined, path: string): string[] {
  return path
    .split('/')
    .filter((step) => step !== '' && step !== '*')
    .reduce((values, step) => values.flatMap((it) => valueAt(it, step) ?? []), [body].flat())
    .filter((id) => typeof id === 'string' || Number.isSafeInteger(id))
    .map(String)
    .filter((id) => USABLE_ID.test(id));
}
