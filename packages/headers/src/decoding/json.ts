import { mayLoseDigits } from './json-numbers.ts';
import { quoteLongNumbers } from './json-scanner.ts';
import { checkSize, MAX_DEPTH } from './limits.ts';

/** Longer text is checked first: millions of open brackets cost `JSON.parse` seconds and gigabytes. */
const MAX_UNCHECKED_LENGTH = 8 * 1024 * 1024;

/** `JSON.parse`, except that a number that a double cannot hold becomes a string of its digits. */
export function parseJson(source: string): unknown {
  checkSize(source.length);
  const text = source.startsWith('\ufeff') ? source.slice(1) : source;
  if (text.length <= MAX_UNCHECKED_LENGTH && !mayLoseDigits(text)) {
    try {
      const value: unknown = JSON.parse(text);
      if (!isContainer(value) || fitsDepth(value, MAX_DEPTH)) return value;
    } catch {
      // The scanner below finds the same fault, and says where it is.
    }
  }
  return JSON.parse(quoteLongNumbers(text));
}

function fitsDepth(container: object, levels: number): boolean {
  if (levels === 0) return false;
  if (Array.isArray(container)) {
    for (const child of container) {
      if (isContainer(child) && !fitsDepth(child, levels - 1)) return false;
    }
    return true;
  }
  for (const key in container) {
    const child = (container as Record<string, unknown>)[key];
    if (isContainer(child) && !fitsDepth(child, levels - 1)) return false;
  }
  return true;
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
