import type { Row } from '@shelfsync/mapping';
import { type Content, card, code, muted } from './components.ts';
import { type Column, table } from './table.ts';
import { storedValue } from './value.ts';

const VARIANT: Column<Row> = {
  heading: 'Variant',
  cell: ({ variant_code }) => (variant_code ? code(String(variant_code)) : muted('none')),
  look: 'prose',
};

const COLUMNS: readonly Column<Row>[] = [
  { heading: 'Store', cell: ({ connection }) => storedValue(connection) },
  {
    heading: 'Location',
    cell: (row) => storedValue(row.location ?? row.location_id),
    look: 'prose',
  },
  { heading: 'Available', cell: ({ available }) => units(available), look: 'number' },
  { heading: 'On hand', cell: ({ on_hand }) => units(on_hand), look: 'number' },
];

/** An item's rows of `item_stock`. There is no sum, since two stores may count the same shelf. */
export function stockCard(rows: readonly Row[]): Content {
  const held = rows
    .filter(({ sync_status }) => sync_status !== 'deleted')
    .sort((a, b) => String(a.variant_code).localeCompare(String(b.variant_code), 'en'));
  const columns = held.some(({ variant_code }) => variant_code) ? [VARIANT, ...COLUMNS] : COLUMNS;
  return held.length > 0 && card('Stock by location', table('Stock by location', columns, held));
}

function units(count: Row[string]): Content {
  return count === null ? muted('Not tracked') : storedValue(count);
}
