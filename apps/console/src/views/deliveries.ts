import { type DeliveryStatus, deliveriesOf } from '@shelfsync/delivery';
import type { Row } from '@shelfsync/mapping';
import { html } from 'hono/html';
import type { Services } from '../services.ts';
import { badge, type Content, card, code, muted, type Tone, timeAgo } from './components.ts';
import { type Column, table } from './table.ts';

const LOOKS: Readonly<Record<DeliveryStatus['status'], [Tone, string]>> = {
  unsent: ['plain', 'Not delivered'],
  pending: ['busy', 'Being sent'],
  delivered: ['good', 'Delivered'],
  linked: ['good', 'Was there already'],
  rejected: ['bad', 'Rejected'],
  flagged: ['warn', 'Flagged'],
};

export function deliveryBadge(status: DeliveryStatus['status'] = 'unsent'): Content {
  return badge(...LOOKS[status]);
}

export function deliveryName({ label, remoteNo }: DeliveryStatus): Content {
  return html`${code(label)}${remoteNo && muted(` ${remoteNo}`)}`;
}

/** Whether a row has reached each destination. Without destinations it shows nothing. */
export async function deliveryCard(
  { config, database }: Services,
  tableName: string,
  key: Row,
): Promise<Content> {
  if (!config.destinations?.length) return undefined;
  const known = await deliveriesOf(database, tableName, key);
  const rows = config.destinations.flatMap(
    ({ name }): { name: string; known?: DeliveryStatus }[] => {
      const own = known.filter(({ destination }) => destination === name);
      return own.length > 0 ? own.map((it) => ({ name, known: it })) : [{ name }];
    },
  );
  const columns: Column<(typeof rows)[number]>[] = [
    { heading: 'Destination', cell: ({ name }) => name },
    { heading: 'Status', cell: (it) => deliveryBadge(it.known?.status) },
    { heading: 'Known there as', cell: (it) => it.known && deliveryName(it.known) },
    { heading: 'Why', cell: (it) => it.known?.reason, look: 'prose' },
    {
      heading: 'Since',
      cell: (it) => it.known && timeAgo(it.known.updatedAt),
      look: 'number minor',
    },
  ];
  return card('Delivery', table('Delivery', columns, rows));
}
