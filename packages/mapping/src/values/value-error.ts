import type { Json } from '../tables.ts';

const SHOWN_CHARACTERS = 60;

/** A value that cannot be used. The run turns it into a Problem of the unit. */
export class ValueError extends Error {
  readonly code = 'VALUE';
  readonly value: Json | undefined;

  /** `problem` follows the subject, which is usually the value: `"abc" is not a decimal`. */
  constructor(value: Json | undefined, problem: string, subject = show(value)) {
    super(`${subject} ${problem}`);
    this.value = value;
  }
}

/** A value as a message quotes it: short, and with no control characters. */
export function show(value: Json | undefined): string {
  if (value === undefined) return 'An absent value';
  const quoted = JSON.stringify(value).replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  if (quoted.length <= SHOWN_CHARACTERS) return quoted;
  return `${[...quoted.slice(0, SHOWN_CHARACTERS + 1)].slice(0, -1).join('')}…`;
}
