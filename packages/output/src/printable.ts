/** Controls, line separators, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeCharacter(character: string): string {
  const hex = character.charCodeAt(0).toString(16).padStart(4, '0');
  return SHORT_ESCAPES[character] ?? `\\u${hex}`;
}

/** One line that cannot move a terminal's cursor, restyle it or pose as another line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escapeCharacter);
}

/** Like `printable`, but line ends and tabs stay. */
export function printableLines(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(UNPRINTABLE, (found) => ('\n\t'.includes(found) ? found : escapeCharacter(found)));
}

/** JSON that is also safe to show: `JSON.stringify` escapes only the controls below U+0020. */
export function printableJson(value: unknown): string {
  const json = JSON.stringify(
    value ?? null,
    (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item),
    2,
  );
  return printableLines(json);
}
