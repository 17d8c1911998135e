import { createRequire } from 'node:module';

const ASCII = /^[ -~]*$/;

/** How many terminal columns a printable text takes. Emoji and East Asian letters take two. */
export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  // Required on demand, because its Unicode classes and segmenter would slow every start.
  const library: typeof import('string-width') = createRequire(import.meta.url)('string-width');
  return library.default(text);
}

/** Cuts a printable text to a number of columns, and marks the cut. */
export function cutToWidth(text: string, maxWidth: number): string {
  if (widthOf(text) <= maxWidth) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (widthOf(kept + segment) >= maxWidth) break;
    kept += segment;
  }
  return `${kept}…`;
}
