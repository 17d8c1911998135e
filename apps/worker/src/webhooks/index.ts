import type { Metrics } from '../metrics.ts';
import { type BacklogOptions, BacklogProcessor } from './backlog-processor.ts';
import { Inbox } from './inbox.ts';
import { webhookRoute } from './route.ts';

/** The route verifies a delivery, the inbox stores its cues, and the processor reads their records. */
export function assembleWebhooks(options: BacklogOptions & { readonly metrics: Metrics }) {
  const { database, metrics, log } = options;
  const connections = options.connections.filter(({ webhooks }) => webhooks);
  const processor = new BacklogProcessor(options);
  const inbox = new Inbox({ database, onStored: (keys) => processor.wake(keys) });
  const { count } = metrics.webhooks;
  return { processor, route: webhookRoute({ connections, inbox, log, count }) };
}
