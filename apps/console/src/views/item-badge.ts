import type { Row } from '@shelfsync/mapping';
import { badge, type Html } from './components.ts';

export function itemBadge({ blocked, sales_blocked }: Row): Html {
  if (blocked) return badge('plain', 'Blocked');
  return sales_blocked ? badge('warn', 'Sales blocked') : badge('good', 'Active');
}
