import type { Json } from '../tables.ts';
import { instantMs, parseDate } from './dates.ts';
import { compare, parseDecimal } from './decimal.ts';
import { decimalOf, parseBoolean, textOf } from './scalars.ts';
import { isBlank } from './text.ts';

type Present = NonNullable<Json>;

/** Compares exactly, and throws unless both are decimals. */
export function compareNumbers(a: Present, b: Present): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return compare(decimalOf(a), decimalOf(b));
}

/** As numbers if both are, as instants if both are, and otherwise as text. */
export function compareValues(a: Present, b: Present): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  const [textA, textB] = [textOf(a), textOf(b)];
  const [decimalA, decimalB] = [parseDecimal(textA), parseDecimal(textB)];
  if (decimalA && decimalB) return compare(decimalA, decimalB);
  const [momentA, momentB] = [parseDate(textA), parseDate(textB)];
  if (momentA && momentB) return instantMs(momentA) - instantMs(momentB);
  return textA < textB ? -1 : Number(textA > textB);
}

/** XML has only text, so the expected value's type says how to read the actual one. */
export function isEqual(actual: Json | undefined, expected: Json | undefined): boolean {
  if (actual === expected) return true;
  if (expected === null || expected === undefined) return isBlank(actual);
  if (actual === null || actual === undefined) return false;
  if (typeof expected === 'boolean') return parseBoolean(actual) === expected;
  if (typeof expected !== 'number') return textOf(actual) === textOf(expected);
  const decimal = typeof actual === 'number' ? undefined : parseDecimal(textOf(actual));
  return decimal !== undefined && compare(decimal, decimalOf(expected)) === 0;
}
