import { isObject, withoutAttributes } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { type Decimal, formatDecimal, parseDecimal } from './decimal.ts';
import { ValueError } from './value-error.ts';

const BOOLEANS = new Map([
  ...['true', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', '0'].map((word) => [word, false] as const),
]);
const GROUPED_NUMBER = /^[+-]?\d+([,.'’\s]\d+)+$/;

/** The text of a single value. A list or an object has none. */
export function textOf(value: NonNullable<Json>): string {
  if (typeof value === 'string') return value;
  if (Number.isSafeInteger(value)) return `${value}`;
  if (Array.isArray(value)) {
    throw new ValueError(
      value,
      'is a list, where one value is wanted. Add a transform such as first or join.',
    );
  }
  if (isObject(value)) {
    const text = withoutAttributes(value);
    if (typeof text === 'string') return text;
    throw new ValueError(
      value,
      "is an object, where one value is wanted. Point the row's source at one of its keys.",
    );
  }
  const text = String(value);
  const decimal = typeof value === 'number' && text.includes('e') && parseDecimal(text);
  return decimal ? formatDecimal(decimal) : text;
}

export function decimalOf(value: NonNullable<Json>, wanted = 'a decimal'): Decimal {
  const decimal = parseDecimal(typeof value === 'number' ? value : textOf(value));
  if (decimal) return decimal;
  if (GROUPED_NUMBER.test(textOf(value).trim())) {
    throw new ValueError(
      value,
      `is ambiguous as ${wanted}: its separator may mark thousands or the decimal point. ` +
        "Give the row a numberFormat transform, such as '1,234.56' or '1.234,56'.",
    );
  }
  throw new ValueError(
    value,
    `is not ${wanted}. Correct it at its source, or give the row a transform.`,
  );
}

export function parseBoolean(value: NonNullable<Json>): boolean | undefined {
  return typeof value === 'boolean' ? value : BOOLEANS.get(textOf(value).trim().toLowerCase());
}
