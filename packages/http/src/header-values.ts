import {
  formatContentDisposition,
  HeaderError,
  isToken,
  parseContentDisposition,
} from '@shelfsync/headers';
import { invalidRequest } from './errors.ts';
import { FilledTemplate } from './sources.ts';
import type { BoundVariable } from './variables.ts';

/** Refuses what axios would silently strip. The error never shows the value, which may be secret. */
export function checkHeader(name: string, value: string, label: string): void {
  if (!isToken(name))
    throw invalidRequest(`${label}: ${JSON.stringify(name)} cannot be the name of a header.`);
  refuseLineBreak(value, label);
  const unfit = /[^\t\x20-\x7e\xa0-\xff]/u.exec(value)?.[0].codePointAt(0);
  if (unfit !== undefined) {
    const character = `U+${unfit.toString(16).toUpperCase().padStart(4, '0')}`;
    throw invalidRequest(`${label} holds the character ${character}, which a header cannot carry.`);
  }
}

function refuseLineBreak(value: string, label: string): void {
  if (/[\r\n]/.test(value))
    throw invalidRequest(`${label} holds a line break, which a header cannot carry.`);
}

/** A variable as a header's value. What fills a template cannot break out of its place there. */
export function headerValue({ name, text, template, label }: BoundVariable): string {
  refuseLineBreak(text, label);
  const isDisposition = name.toLowerCase() === 'content-disposition';
  const needsWriting = template?.literals[0]?.includes(';') || /[^\t -~]/.test(text);
  const value =
    isDisposition && needsWriting
      ? disposition(template ?? new FilledTemplate([text], []), label)
      : (template?.join(escapeInPlace) ?? text);
  checkHeader(name, value, label);
  return value;
}

function escapeInPlace(value: string, _index: number, before: string): string {
  const escaped = value.replace(/["\\]/g, '\\$&');
  const isInQuotes = before.replace(/\\./g, '').split('"').length % 2 === 0;
  if (isInQuotes) return escaped;
  return /;\s*[\w*-]+=$/.test(before) && !isToken(value) ? `"${escaped}"` : value;
}

/** Reads the template with a marker in each value's place, and writes it again with the values. */
function disposition(template: FilledTemplate, label: string): string {
  const marked = template.join((_, index) => `!~${index}~!`);
  const restore = (text: string) =>
    text.replace(/!~(\d+)~!/g, (marker, index) => template.values[Number(index)] ?? marker);
  try {
    const { type, parameters } = parseContentDisposition(marked, { mode: 'lenient' });
    const restored = Object.entries(parameters).map(([name, value = '']) => [name, restore(value)]);
    return formatContentDisposition({
      type: restore(type),
      parameters: Object.fromEntries(restored),
    });
  } catch (error) {
    throw error instanceof HeaderError ? invalidRequest(`${label}: ${error.message}`) : error;
  }
}
