import type { RowOf } from '@shelfsync/tables';
import { html } from 'hono/html';
import { badge, type Content, code, type Html, muted } from './components.ts';
import { type Column, table } from './table.ts';
import { decimalValue } from './value.ts';

type Variant = RowOf<'item_variant_extension'>;

/** What each store asks for each variant, and how many it has. */
export function variantsTable(
  variants: readonly Variant[],
  products: readonly RowOf<'item_extension'>[],
  max?: number,
): Html {
  function priceOf({ connection, price }: Variant): Content {
    const currency = products.find((product) => product.connection === connection)?.currency;
    return [decimalValue(price), price != null && currency && muted(` ${currency}`)];
  }
  const columns: Column<Variant>[] = [
    { heading: 'Variant', cell: nameOf, look: 'prose bare' },
    { heading: 'Store', cell: ({ connection }) => connection },
    { heading: 'Price', cell: priceOf, look: 'number' },
    { heading: 'Stock', cell: stockOf, look: 'number' },
  ];
  const order = ({ variant_code, connection }: Variant) => `${variant_code ?? ''} ${connection}`;
  const sorted = variants.toSorted((a, b) =>
    order(a).localeCompare(order(b), 'en', { numeric: true }),
  );
  return table('Price and stock', columns, sorted.slice(0, max));
}

function nameOf({ variant_code, sku, options }: Variant): Content {
  const name = variant_code ?? sku;
  const values = Object.values(typeof options === 'object' ? (options ?? {}) : {}).join(' / ');
  return html`${name ? code(name) : muted('The item itself')} ${values && muted(values)}`;
}

function stockOf({ inventory_quantity: quantity, sync_status }: Variant): Content {
  if (sync_status === 'deleted') return badge('plain', 'Deleted');
  return quantity == null ? muted('Not tracked') : quantity.toLocaleString('en');
}
