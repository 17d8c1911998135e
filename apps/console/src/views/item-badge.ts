import type { RowOf } from '@shelfsync/tables';
import { badge, type Html } from './components.ts';

export function itemBadge({ blocked, sales_blocked }: RowOf<'item'>): Html {
  if (blocked) return badge('bad', 'Blocked');
  return sales_blocked ? badge('warn', 'Sales blocked') : badge('good', 'Active');
}
