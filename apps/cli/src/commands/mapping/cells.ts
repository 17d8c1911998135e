import type { Json } from '@shelfsync/mapping';
import { type Cell, dim } from '@shelfsync/output';

const MAX_CELL_LENGTH = 48;

/** A value as one short cell. Null is spelled out, as it clears a field and absence does not. */
export function cellOf(value: Json | undefined): Cell {
  if (value === undefined) return '';
  if (value === null) return dim('null');
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const start = [...text.slice(0, MAX_CELL_LENGTH * 2 + 1)];
  return start.length > MAX_CELL_LENGTH ? `${start.slice(0, MAX_CELL_LENGTH - 1).join('')}…` : text;
}
