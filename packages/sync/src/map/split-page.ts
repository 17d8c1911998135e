import type { Json, Outline } from '@shelfsync/mapping';

/** A usual page, of 250 products with three variants each, has 55,000 JSON values and takes one commit. */
const MAX_PAGE_VALUES = 80_000;
/** Under 1,000 variants. Mapping and writing a record takes many times the memory of its JSON. */
const MAX_PART_VALUES = 20_000;

/** Splits a page's records into parts that are mapped and committed one by one. There is always one. */
export function splitPage<T extends { outline: Outline }>(records: readonly T[]): T[][] {
  const sizes = records.map(({ outline }) => countValues(outline.element));
  if (sizes.reduce((sum, size) => sum + size, 0) <= MAX_PAGE_VALUES) return [[...records]];

  let part: T[] = [];
  const parts = [part];
  let values = 0;
  for (const [at, record] of records.entries()) {
    const own = Number(sizes[at]);
    if (part.length > 0 && values + own > MAX_PART_VALUES) {
      part = [];
      parts.push(part);
      values = 0;
    }
    part.push(record);
    values += own;
  }
  return parts;
}

function countValues(value: Json | undefined): number {
  if (typeof value !== 'object' || value === null) return 1;
  let count = 1;
  if (Array.isArray(value)) for (const item of value) count += countValues(item);
  else for (const key in value) count += countValues(value[key]);
  return count;
}
