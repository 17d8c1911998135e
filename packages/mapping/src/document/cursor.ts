import type { RunOptions } from '../records.ts';
import type { Json } from '../tables.ts';
import { joinPath } from './paths.ts';

/** A path in a mapping row, compiled. */
export interface Source {
  /** The whole path, as messages give it. */
  readonly path: string;
  /** How many of its segments the cursor has walked already. */
  readonly depth: number;
  /** The remaining segments, as a suffix for a place. */
  readonly rest: string;
}

export function toSource(names: readonly string[], depth: number): Source {
  const rest = names.slice(depth);
  return { path: joinPath(names), depth, rest: rest.length > 0 ? joinPath(rest) : '' };
}

/** A run's position in its document. One cursor is reused, so that reading allocates nothing. */
export class Cursor {
  /** At each depth of the current node's path, the element that the walk is in. */
  readonly stack: Json[];
  /** The place of each of those elements, such as `/data/3`. */
  readonly places: string[];
  readonly options: RunOptions;
  /** The current element's index in its list. */
  index = 0;
  /** What a relative path starts at inside a list step. */
  item: Json | undefined;
  /** What `.` means inside a step that looks at the value so far. */
  value: Json | undefined;
  /** What gave the latest value: a path, or words such as "default". */
  origin: Source | string | undefined;

  constructor(root: Json, place: string, options: RunOptions) {
    this.stack = [root];
    this.places = [place];
    this.options = options;
  }

  placeOf({ depth, rest }: Pick<Source, 'depth' | 'rest'>): string {
    return `${this.places[depth]}${rest}` || '/';
  }
}
