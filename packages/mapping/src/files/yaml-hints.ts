// Mistakes that the parser reports in other terms, or not at all.
import { type Document, Scalar, visit } from 'yaml';

/** In the indentation, or right after a key: where YAML needs a plain space. */
const WIDE_SPACE = /^[ -]*(?:[\w$.-]+:)?[\u00a0\u2007\u202f]/gm;
/** A cron pattern's first field, which YAML takes for an alias. */
const CRON_AS_ALIAS = /^[^#"'\n]*: +\*(?:\/\d+)? +[\d*?]/gm;

const HINTS = [
  [
    WIDE_SPACE,
    'This line has a no-break space, which comes with text copied from a web page. Type a plain space in its place.',
  ],
  [
    CRON_AS_ALIAS,
    'A value that starts with * is taken for an alias. Put it in quotes, as in schedule: "*/15 * * * *".',
  ],
] as const;

export function findHint(
  text: string,
  document: Document,
): { offset: number; message: string } | undefined {
  for (const [pattern, message] of HINTS) {
    const offsets = [...text.matchAll(pattern)].map((match) => match.index + match[0].length - 1);
    const [offset] = outsideFreeText(document, offsets);
    if (offset !== undefined) return { offset, message };
  }
  return undefined;
}

/** Between quotes or in a block of text, any character may stand. */
function outsideFreeText(document: Document, offsets: readonly number[]): number[] {
  if (offsets.length === 0) return [];
  const isFree = new Uint8Array(Number(offsets.at(-1)) + 1);
  visit(document, {
    Scalar(_, { type, range }) {
      if (range && type !== Scalar.PLAIN) isFree.fill(1, range[0], range[1]);
    },
  });
  return offsets.filter((offset) => !isFree[offset]);
}
