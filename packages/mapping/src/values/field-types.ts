import { DEFAULT_CODE_LENGTH, DEFAULT_SCALE, type Field, type Json } from '../tables.ts';
import { formatParsedDate, instantMs, type ParsedDate, parseDate } from './dates.ts';
import { canonicalDecimal, compare, fitsDigits, round } from './decimal.ts';
import { decimalOf, parseBoolean, textOf } from './scalars.ts';
import { cleanJson, cleanText, isBlank, truncate } from './text.ts';
import { ValueError } from './value-error.ts';

/** Converts a value to the canonical form that `Row` describes, or throws a ValueError. */
export type Converter = (value: NonNullable<Json>) => Json;

const DECIMAL_DIGITS = 38;
const INTEGER_LIMIT = 2n ** 63n;
/** Short enough that a double holds it exactly. */
const SHORT_DECIMAL = /^-?\d{1,9}(?:\.\d{1,6})?$/;
/** What stores nearly always send. Days past the 28th take the path that knows the calendar. */
const PLAIN_UTC =
  /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:Z|\+00:00)$/;
const NUMERIC_DATE = /^\d\d?[-/.]\d\d?[-/.]\d\d/;

export function maxLength({ type, length }: Pick<Field, 'type' | 'length'>): number | undefined {
  return length ?? (type === 'code' ? DEFAULT_CODE_LENGTH : undefined);
}

export function toText(value: NonNullable<Json>): string {
  return cleanText(textOf(value));
}

export function toCode(value: NonNullable<Json>): string {
  return toText(value).trim().toUpperCase();
}

function limitedTo(
  length: number | undefined,
  read: (value: NonNullable<Json>) => string,
): Converter {
  if (length === undefined) return read;
  return (value) => {
    const text = read(value);
    if (truncate(text, length) === text) return text;
    throw new ValueError(
      value,
      `is too long: it has ${[...text].length} characters, and the field holds ${length}. ` +
        'Shorten it at its source, or give the row a truncate transform.',
    );
  };
}

function toInteger(value: NonNullable<Json>): Json {
  // Adding zero turns -0 into 0.
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value + 0;
  if (isBlank(value)) return null;
  const decimal = decimalOf(value, 'an integer');
  const whole = round(decimal, 0);
  if (compare(whole, decimal) !== 0) {
    throw new ValueError(value, 'is not an integer. Make the field a decimal, or round it.');
  }
  if (whole.units >= INTEGER_LIMIT || whole.units < -INTEGER_LIMIT) {
    throw new ValueError(value, 'is too large for a 64-bit integer. Make the field text.');
  }
  const number = Number(whole.units);
  return Number.isSafeInteger(number) ? number : String(whole.units);
}

function decimalTo(scale: number): Converter {
  const factor = Number(`1e${scale}`);
  return (value) => {
    const number = typeof value === 'string' && SHORT_DECIMAL.test(value) ? Number(value) : value;
    if (typeof number === 'number') {
      // Floats only prove here that there is nothing to round.
      const units = Math.round(number * factor);
      if (Math.abs(units) < 1e15 && units / factor === number) return number + 0;
    }
    if (isBlank(value)) return null;
    const decimal = round(decimalOf(value), scale);
    if (fitsDigits(decimal, DECIMAL_DIGITS - scale)) return canonicalDecimal(decimal);
    throw new ValueError(value, `is too large for a decimal of ${DECIMAL_DIGITS} digits.`);
  };
}

function toBoolean(value: NonNullable<Json>): Json {
  if (isBlank(value)) return null;
  const boolean = parseBoolean(value);
  if (boolean !== undefined) return boolean;
  throw new ValueError(value, 'is not a boolean. Give the row a valueTable transform.');
}

function parsedDateOf(value: NonNullable<Json>): ParsedDate {
  const text = textOf(value).trim();
  const parsed = parseDate(text);
  if (parsed) return parsed;
  const problem = NUMERIC_DATE.test(text)
    ? 'is ambiguous as a date: the day or the month may come first'
    : 'is not a valid ISO 8601 date';
  throw new ValueError(
    value,
    `${problem}. Give the row a dateFormat transform, such as DD/MM/YYYY or unix.`,
  );
}

function toDate(value: NonNullable<Json>): Json {
  return isBlank(value) ? null : formatParsedDate({ ...parsedDateOf(value), hasTime: false });
}

function toDatetime(value: NonNullable<Json>): Json {
  if (typeof value === 'string' && PLAIN_UTC.test(value)) return `${value.slice(0, 19)}.000Z`;
  if (isBlank(value)) return null;
  const parsed = parsedDateOf(value);
  if (parsed.hasTime && parsed.offsetMinutes === undefined) {
    throw new ValueError(
      value,
      'is ambiguous as a datetime: it has no time zone. ' +
        'Give the row a transform such as { dateFormat: iso, timezone: UTC }.',
    );
  }
  const instant = new Date(instantMs(parsed)).toISOString();
  if (/^(?!0000)\d/.test(instant)) return instant;
  throw new ValueError(value, 'is outside the years 1 to 9999. Correct it at its source.');
}

export function converterFor(field: Pick<Field, 'type' | 'length' | 'scale'>): Converter {
  switch (field.type) {
    case 'code':
      return limitedTo(maxLength(field), toCode);
    case 'text':
      return limitedTo(maxLength(field), toText);
    case 'integer':
      return toInteger;
    case 'decimal':
      return decimalTo(field.scale ?? DEFAULT_SCALE);
    case 'boolean':
      return toBoolean;
    case 'date':
      return toDate;
    case 'datetime':
      return toDatetime;
    case 'json':
      return cleanJson;
  }
}
