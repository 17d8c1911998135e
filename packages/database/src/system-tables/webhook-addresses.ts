import { systemTable } from './declare.ts';

/** Where a connection's own subscriptions deliver to. */
export interface WebhookAddress {
  readonly connection: string;
  readonly url: string;
  /** The latest is in force. A renamed connection can have an earlier one too. */
  readonly registeredAt: string;
}

export const webhookAddressTable = systemTable<WebhookAddress>(
  'webhook_address',
  ['connection', 'url'],
  { connection: 'text', url: 'text', registeredAt: 'datetime' },
);
