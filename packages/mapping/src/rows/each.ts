import type { Cursor } from '../document/cursor.ts';
import type { Json } from '../tables.ts';
import { textOf } from '../values/scalars.ts';
import { isBlank } from '../values/text.ts';
import type { Transform } from './scope.ts';

type Change<Input> = (value: Input, cursor: Cursor) => Json | undefined;

/** A step for a single value: it leaves what is absent, and works on each item of a list. */
export function each(change: Change<Json>): Transform {
  const transform: Transform = (value, cursor) => {
    if (value === undefined) return undefined;
    return Array.isArray(value) ? onItems(value, transform, cursor) : change(value, cursor);
  };
  return transform;
}

/** A separate function, so that callers allocate no closure when the value is not a list. */
function onItems(items: readonly Json[], transform: Transform, cursor: Cursor): Json[] {
  return items.map((item) => transform(item, cursor)) as Json[];
}

/** As `each`, and null stays null. */
export function eachText(change: Change<string>): Transform {
  return each((value, cursor) => (value === null ? null : change(textOf(value), cursor)));
}

/** As `each`, and blank becomes null: XML has no other way to leave out a number or a date. */
export function eachFilled(change: Change<NonNullable<Json>>): Transform {
  return each((value, cursor) => (value === null || isBlank(value) ? null : change(value, cursor)));
}
