import type { Json, Outline } from '@shelfsync/mapping';

/** A usual page of 250 products has fewer JSON values than this, and takes one commit. */
const MAX_PAGE_VALUES = 50_000;
/** Under 1,000 variants. Mapping and writing a record takes many times the memory of its JSON. */
const MAX_PART_VALUES = 20_000;

/** Splits a page's records into parts that are mapped and committed one by one. There is always one. */
export function splitOutlines(outlines: readonly Outline[]): Outline[][] {
  const sizes = outlines.map(({ element }) => countValues(element));
  if (sizes.reduce((sum, size) => sum + size, 0) <= MAX_PAGE_VALUES) return [[...outlines]];

  let part: Outline[] = [];
  const parts = [part];
  let values = 0;
  for (const [at, outline] of outlines.entries()) {
    const own = Number(sizes[at]);
    if (part.length > 0 && values + own > MAX_PART_VALUES) {
      part = [];
      parts.push(part);
      values = 0;
    }
    part.push(outline);
    values += own;
  }
  return parts;
}

function countValues(element: Json): number {
  let count = 0;
  const open = [element];
  for (let value = open.pop(); value !== undefined; value = open.pop()) {
    if (typeof value !== 'object' || value === null) continue;
    for (const inner of Object.values(value)) {
      count++;
      if (typeof inner === 'object') open.push(inner);
    }
  }
  return count;
}
