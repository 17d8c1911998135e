import type { ConnectionStatus } from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { type Content, link, muted, notice, timeAgo } from './components.ts';

export function webhookFacts({ connection, webhooks }: ConnectionStatus): Record<string, Content> {
  const { lastDeliveryAt, backlog, lagSeconds } = webhooks;
  return {
    'Last delivery': lastDeliveryAt
      ? link(refreshesOf(connection), timeAgo(lastDeliveryAt))
      : 'Never',
    Backlog: backlog,
    Lag: backlog > 0 ? formatDuration(lagSeconds * 1000) : muted('None'),
  };
}

export function backlogNotice({ connection, webhooks: { error } }: ConnectionStatus): Content {
  if (!error) return undefined;
  return notice(
    'warn',
    'Records in the backlog could not be read, and will be tried again.',
    html`${error} ${link(refreshesOf(connection), 'See the refreshes')}`,
  );
}

function refreshesOf(connection: string): string {
  return linkTo('/runs', { connection, mode: 'refresh' });
}
