import { createRequire } from 'node:module';

const HIDDEN = new Set(['script', 'style', 'head', 'template', 'noscript']);
const CELLS = new Set(['td', 'th']);
const BLOCK =
  /^(p|div|br|hr|h[1-6]|[uod]l|li|d[dt]|table|tr|blockquote|pre|section|article|header|footer|figure|figcaption)$/;

/** Makes a function that gives the text that a reader of some HTML sees, one line to a block. */
export function createHtmlToText(): (html: string) => string {
  // Few mappings need the parser, and compiling is synchronous, so it is required on demand.
  const { Parser }: typeof import('htmlparser2') = createRequire(import.meta.url)('htmlparser2');

  return (html) => {
    let text = '';
    let hiddenDepth = 0;
    const crossTag = (name: string, step: number): void => {
      if (HIDDEN.has(name)) hiddenDepth += step;
      else if (BLOCK.test(name)) text += '\n';
      else if (CELLS.has(name)) text += ' ';
    };
    new Parser({
      onopentagname: (name) => crossTag(name, 1),
      onclosetag: (name) => crossTag(name, -1),
      ontext: (piece) => {
        if (hiddenDepth === 0) text += piece.replace(/\s+/g, ' ');
      },
    }).end(html);

    return text
      .split('\n')
      .map((line) => line.replace(/ +/g, ' ').trim())
      .filter((line) => line !== '')
      .join('\n');
  };
}

/** Makes a function that decodes entities such as `&amp;`, and changes nothing else. */
export function createEntityDecoder(): (text: string) => string {
  let htmlToText: ((html: string) => string) | undefined;
  // Only whole entities are decoded, so that `R&copy` stays. The bars keep a space from being trimmed.
  return (text) =>
    text.replace(/&#?\w+;/g, (entity) => {
      htmlToText ??= createHtmlToText();
      const decoded = htmlToText(`|${entity}|`).slice(1, -1);
      return decoded.length > 2 ? entity : decoded;
    });
}
