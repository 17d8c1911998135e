import { defineMapping } from '@shelfsync/connector-kit';
import { ownId } from '../ids.ts';

/** The connector gives the variants, as `productVariants` would, under the stream's name. */
const VARIANT = '/data/stock/nodes';
const LEVEL = `${VARIANT}/inventoryItem/inventoryLevels/nodes`;

const stock = { type: 'Element', table: 'item_stock' } as const;

/** An item whose stock is not tracked has levels too, and their numbers mean nothing. */
function quantity(name: string) {
  const ifTracked = { keepIf: { source: `${VARIANT}/inventoryItem/tracked`, equals: true } };
  return {
    source: 'quantities',
    transform: [
      { where: { source: 'name', equals: name } },
      { pick: 'quantity' },
      'first',
      ifTracked,
    ],
  } as const;
}

export const mapping = defineMapping({
  mappings: [
    { sequence: 100, type: 'RecordNode', source: LEVEL, table: 'item_stock' },
    {
      sequence: 110,
      ...stock,
      field: 'external_id',
      source: `${VARIANT}/id`,
      transform: ownId,
      parentSequence: 100,
    },
    { sequence: 120, ...stock, field: 'location_id', source: 'location/id', transform: ownId },
    { sequence: 130, ...stock, field: 'location', source: 'location/name' },
    { sequence: 140, ...stock, field: 'available', ...quantity('available') },
    { sequence: 150, ...stock, field: 'on_hand', ...quantity('on_hand') },
  ],
});
