import type { Product } from '@shelfsync/testkit/simulators';
import { compareIds, indexAfter } from '@shelfsync/testkit/simulators';
import { ApiError } from './json.ts';
import { renderProduct } from './render.ts';

type Test = (product: Product) => boolean;

const NOT_FILTERS = 'page limit sort direction include include_fields exclude_fields'.split(' ');
const SORTS = `id name sku price date_modified date_last_imported inventory_level is_visible
  total_sold calculated_price`.split(/\s+/);
const PLAIN_FILTERS = `sku sku:in name upc mpn price weight condition brand_id type availability
  is_visible is_featured is_free_shipping total_sold`.split(/\s+/);
const RANGE_FILTER = /^(id|inventory_level)(:(in|not_in|min|max|greater|less))?$/;
const DATE_FILTER = /^date_modified(:(min|max))?$/;

/** Each gets the results of comparing the product's value with each of the filter's values. */
const OPERATORS: Readonly<Record<string, (orders: number[]) => boolean>> = {
  in: (orders) => orders.includes(0),
  not_in: (orders) => !orders.includes(0),
  min: (orders) => orders.every((order) => order >= 0),
  max: (orders) => orders.every((order) => order <= 0),
  greater: (orders) => orders.every((order) => order > 0),
  less: (orders) => orders.every((order) => order < 0),
};

/** The products that a query's filters match, in the order that it asks for. */
export function findProducts(
  products: readonly Product[],
  query: URLSearchParams,
  now: number,
): readonly Product[] {
  let found = products;
  for (const [name, value] of query) {
    if (NOT_FILTERS.includes(name)) continue;
    // Paging by id is the hot path, and the list is in order of id.
    if (name === 'id:greater') found = found.slice(indexAfter(found, digits(value)));
    else found = found.filter(testFor(name, value, now));
  }
  return sorted(found, query.get('sort') ?? 'id', query.get('direction') ?? 'asc');
}

function testFor(name: string, text: string, now: number): Test {
  const [field = '', operator = 'in'] = name.split(':');
  const holds = OPERATORS[operator];
  const known = RANGE_FILTER.test(name) || DATE_FILTER.test(name) || PLAIN_FILTERS.includes(name);
  if (!holds || !known) throw new ApiError(422, `The simulator has no filter ${name}.`);

  const values = /[:_]in$/.test(name) ? text.split(',') : [text];
  if (field === 'id') {
    const ids = values.map(digits);
    const listed = new Set(ids);
    if (operator === 'in') return (product) => listed.has(product.id);
    return (product) => holds(ids.map((id) => compareIds(product.id, id)));
  }
  if (field === 'date_modified') {
    const second = secondOf(text, now);
    return (product) => holds([Math.floor(product.updatedAt / 1000) - second]);
  }
  return (product) => {
    const own = fieldOf(product, field);
    return holds(values.map((value) => compare(own, value)));
  };
}

function digits(text: string): string {
  if (!/^\d+$/.test(text)) throw new ApiError(422, `An id must be an integer, not "${text}".`);
  return String(BigInt(text));
}

function secondOf(text: string, now: number): number {
  if (/^\d+$/.test(text)) return Number(text);
  // A bare date is completed with the time of the request, not with midnight.
  const whole = text.length === 10 ? text + new Date(now).toISOString().slice(10) : text;
  const ms = /^[\d-]{10}T[\d:.]{8,}(Z|[+-]\d\d:\d\d)$/.test(whole) ? Date.parse(whole) : Number.NaN;
  if (Number.isNaN(ms)) throw new ApiError(422, `"${text}" is not a valid date.`);
  return Math.floor(ms / 1000);
}

function sorted(products: readonly Product[], field: string, direction: string): typeof products {
  if (!SORTS.includes(field)) throw new ApiError(422, `Products cannot be sorted by ${field}.`);
  if (!['asc', 'desc'].includes(direction)) throw new ApiError(422, 'direction is asc or desc.');
  const rising =
    field === 'id'
      ? products
      : products
          .map((product) => ({ product, value: fieldOf(product, field) }))
          .sort((a, b) => compare(a.value, b.value))
          .map(({ product }) => product);
  return direction === 'asc' ? rising : rising.toReversed();
}

function fieldOf(product: Product, field: string): unknown {
  return renderProduct(product, { includeFields: [field] })[field];
}

function compare(own: unknown, other: unknown): number {
  if (typeof own === 'number') return own - Number(other);
  if (typeof own === 'boolean') return Number(own) - Number(/^(true|1)$/.test(String(other)));
  return String(own).toLowerCase().localeCompare(String(other).toLowerCase());
}
