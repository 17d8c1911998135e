import type { Field, FieldType, Json } from '../tables.ts';
import { parseDecimal } from '../values/decimal.ts';
import { converterFor } from '../values/field-types.ts';
import { isBlank } from '../values/text.ts';
import { ValueError } from '../values/value-error.ts';

const MAX_NAME_LENGTH = 55;
const IDENTIFIER = /(^|_)(id|sku|no|code|number|barcode|gtin|upc|ean|zip|phone)$/;
const COUNT = /(^|_)(count|position|level|index)$/;
const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

/** A name for a table or field, in lower case with underscores, that is not yet taken. */
export function freeName(words: readonly string[], taken: ReadonlySet<string>): string {
  const base = words
    .join('_')
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '')
    .replace(/^(?=\d)|^$/, 'field')
    .slice(0, MAX_NAME_LENGTH);
  let name = base;
  for (let suffix = 2; taken.has(name) || name in Object.prototype; suffix++) {
    name = `${base}_${suffix}`;
  }
  return name;
}

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** The narrowest type that holds every sample unchanged. An id is text, whatever it looks like. */
export function guessType(name: string, samples: readonly Json[]): Pick<Field, 'type' | 'scale'> {
  const texts = samples.filter((value) => !isBlank(value)).map(String);
  const allMatch = (pattern: RegExp): boolean => texts.every((text) => pattern.test(text));
  if (texts.length === 0 || isIdentifier(name)) return { type: 'text' };
  if (allMatch(/^(true|false)$/)) return { type: 'boolean' };
  if (allMatch(/^\d{4}-\d\d-\d\d$/) && allFit('date', texts)) return { type: 'date' };
  if (allMatch(/:/) && allFit('datetime', texts)) return { type: 'datetime' };
  if (!allMatch(PLAIN_NUMBER) || texts.some((text) => text.length > 18)) return { type: 'text' };
  if (COUNT.test(name) && allFit('integer', texts)) return { type: 'integer' };
  const scale = texts.reduce((most, text) => Math.max(most, parseDecimal(text)?.scale ?? 0), 0);
  return scale > 5 ? { type: 'decimal', scale } : { type: 'decimal' };
}

function allFit(type: FieldType, texts: readonly string[]): boolean {
  const convert = converterFor({ type });
  try {
    for (const text of texts) convert(text);
    return true;
  } catch (error) {
    if (error instanceof ValueError) return false;
    throw error;
  }
}
