const ASCII = /^[ -~]*$/;
// Built on first use, because Unicode classes and the segmenter would slow every start.
let wide: RegExp | undefined;
let segmenter: Intl.Segmenter | undefined;

function* graphemes(text: string): Generator<[grapheme: string, columns: number]> {
  wide ??= /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60]/u;
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(text)) yield [segment, wide.test(segment) ? 2 : 1];
}

/** How many terminal columns a printable text takes. Emoji and East Asian letters take two. */
export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  let width = 0;
  for (const [, columns] of graphemes(text)) width += columns;
  return width;
}

/** Cuts a printable text to a number of columns, and marks the cut. */
export function shorten(text: string, maxWidth: number): string {
  let kept = '';
  let width = 0;
  for (const [grapheme, columns] of graphemes(text)) {
    width += columns;
    if (width > maxWidth) return `${kept}…`;
    if (width < maxWidth) kept += grapheme;
  }
  return text;
}
