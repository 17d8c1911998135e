/// <reference lib="es2024.string" />
import type { Json } from '../tables.ts';

/** Drops NUL and replaces lone surrogates, neither of which PostgreSQL can store. */
export function cleanText(text: string): string {
  if (!text.includes('\0') && text.isWellFormed()) return text;
  return text.toWellFormed().replaceAll('\0', '');
}

function isClean(value: Json): boolean {
  if (typeof value === 'string') return cleanText(value) === value;
  if (typeof value !== 'object' || value === null) return true;
  if (Array.isArray(value)) return value.every(isClean);
  for (const key in value) {
    if (!isClean(key) || !isClean(value[key] ?? null)) return false;
  }
  return true;
}

/** `cleanText` on every string and key. What is clean already is not copied. */
export function cleanJson(value: Json): Json {
  if (typeof value === 'string') return cleanText(value);
  if (typeof value !== 'object' || value === null || isClean(value)) return value;
  if (Array.isArray(value)) return value.map(cleanJson);
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [cleanText(key), cleanJson(member)]),
  );
}

/** The first so many characters, counted as databases do: a surrogate pair is one. */
export function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  let end = 0;
  for (let kept = 0; kept < length && end < text.length; kept++) {
    end += (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
  }
  return text.slice(0, end);
}

/** Absent, null, or nothing but white space. */
export function isBlank(value: Json | undefined): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return value === undefined || value === null;
}

/** Whether the last digit is the GS1 check digit of those before it. */
export function hasGs1CheckDigit(text: string): boolean {
  if (!/^\d{2,}$/.test(text)) return false;
  let sum = 0;
  for (let index = 0; index < text.length; index++) {
    const weight = (text.length - index) % 2 === 0 ? 3 : 1;
    sum += weight * Number(text[index]);
  }
  return sum % 10 === 0;
}
