import type { Json, Outline } from '@shelfsync/mapping';

/** About 3,000 variants. Mapping and writing a record takes many times the memory of its JSON. */
const MAX_VALUES = 60_000;

/** Splits a page's records into parts that are mapped and committed one by one. There is always one. */
export function splitOutlines(outlines: readonly Outline[]): Outline[][] {
  let part: Outline[] = [];
  const parts = [part];
  let values = 0;
  for (const outline of outlines) {
    const own = countValues(outline.element);
    if (part.length > 0 && values + own > MAX_VALUES) {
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
