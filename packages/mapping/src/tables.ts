export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export type FieldType =
  'code' | 'text' | 'integer' | 'decimal' | 'boolean' | 'date' | 'datetime' | 'json';

export interface Field {
  readonly no: number;
  readonly name: string;
  readonly type: FieldType;
  /** The most characters that a code or text holds. Codes default to 255, text to any number. */
  readonly length?: number;
  /** The decimal places that a decimal is rounded to. Defaults to 5. */
  readonly scale?: number;
  /** `table.field`: where the value comes from when no Element maps it. */
  readonly relation?: string;
  /** It holds a person's details, which are kept out of everything but the table itself. */
  readonly personal?: boolean;
  /** It came after its table's release, so a mapping's own field of that name or number comes first. */
  readonly replaceable?: boolean;
  /** The narrower type that it was released with. */
  readonly widenedFrom?: Field['type'];
}

export interface Table {
  readonly no: number;
  readonly name: string;
  readonly key: readonly string[];
  readonly fields: readonly Field[];
}

/**
 * Values by field name. An absent value leaves a stored field alone, and `null` clears it.
 *
 * Each value has one canonical form, so that equal values compare equal:
 * - an integer is a number, or its digits as a string when past 2^53 (up to 64 bits);
 * - a decimal is a number, or a string without trailing zeros when past 15 significant digits;
 * - a date is `2026-01-31`, and a datetime is what `toISOString` gives;
 * - no string, also inside JSON, holds a NUL or a lone surrogate.
 */
export type Row = Record<string, Json | undefined>;

export const DEFAULT_CODE_LENGTH = 255;
export const DEFAULT_SCALE = 5;
