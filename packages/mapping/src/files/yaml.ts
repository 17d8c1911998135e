import {
  Composer,
  type CST,
  type Document,
  type ErrorCode,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  Parser,
  visit,
} from 'yaml';
import type { Address } from '../check/findings.ts';
import { findHint } from './yaml-hints.ts';

const YAML_LIMITS = {
  /** The parser is far slower than JSON's, and no config or mapping comes near this. */
  characters: 4 * 1024 * 1024,
  depth: 128,
  /** Values, once every alias has been replaced by what it stands for. */
  values: 500_000,
} as const;

/** A file is not YAML or JSON that can be read. */
export class YamlError extends Error {
  override readonly name = 'YamlError';
  readonly code = 'YAML';
  readonly file: string;
  readonly faults: readonly YamlProblem[];

  constructor(file: string, faults: readonly YamlProblem[]) {
    super(
      faults.map(({ line, message }) => `${file}${line ? `:${line}` : ''}: ${message}`).join('\n'),
    );
    this.file = file;
    this.faults = faults;
  }
}

export interface YamlProblem {
  readonly line?: number;
  readonly message: string;
}

export interface YamlFile {
  readonly content: unknown;
  readonly document: Document;
  /** The line of the entry at an address or, if it is not there, of the nearest one around it. */
  lineOf(address: Address): number | undefined;
}

const TOO_DEEP = `The file is nested more than ${YAML_LIMITS.depth} levels deep. Flatten it.`;
/** In our own words, as some of the parser's messages quote the text, which may be a password. */
const MESSAGES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'A tab is used as indentation. Indent with spaces.',
  DUPLICATE_KEY: 'This key is repeated, but keys must be unique. Remove one of the two.',
  TAG_RESOLVE_FAILED: 'A value that starts with ! is taken for a tag. Put it in quotes.',
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape. Use single quotes.',
  BAD_SCALAR_START: 'A value starts with a character that YAML reserves. Put it in quotes.',
  BAD_INDENT: 'The indentation is wrong here, or a bracket above is not closed.',
  MISSING_CHAR: 'A quote, bracket, comma, colon or space is missing here.',
  BLOCK_AS_IMPLICIT_KEY:
    'A value has ": " in it, or the next line is indented too far. Quote the value, or fix the line.',
};
const UNQUOTED_PATH = 'YAML takes the [ of a path for a list here. Put the whole path in quotes.';
const DEFAULT_MESSAGE =
  'This is not valid YAML or JSON. Check the indentation, quotes and brackets.';

/** Reads YAML, or JSON, within fixed limits. Messages never quote it, as it may hold secrets. */
export function readYaml(text: string, fileName: string): YamlFile {
  const refuse = (message: string): never => {
    throw new YamlError(fileName, [{ message }]);
  };
  if (text.length > YAML_LIMITS.characters) {
    refuse(
      `The file is larger than ${YAML_LIMITS.characters / 1024 / 1024} MB. Is it the right one?`,
    );
  }

  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // The parser does not accept a lone CR. Replacing it with LF keeps every offset.
  const tokens = [...new Parser(lines.addNewLine).parse(text.replace(/\r(?!\n)/g, '\n'))];
  if (isTooDeep(tokens)) refuse(TOO_DEEP);
  const composer = new Composer({ merge: true, logLevel: 'silent' });
  const [document, second] = [...composer.compose(tokens, true, text.length)] as [
    Document.Parsed,
    Document.Parsed?,
  ];
  if (second?.contents && !(isScalar(second.contents) && second.contents.value === null)) {
    refuse('The file holds several YAML documents. Remove the "---" between them.');
  }

  const hint = findHint(text, document);
  if (hint) throw new YamlError(fileName, [{ line: lineAt(hint.offset), message: hint.message }]);
  const faults = [...document.errors, ...document.warnings].map(({ code, pos }) => ({
    line: lineAt(pos[0]),
    message: /^\[[^\]=\n]+=/.test(text.slice(pos[0], pos[0] + 200))
      ? UNQUOTED_PATH
      : (MESSAGES[code] ?? DEFAULT_MESSAGE),
  }));
  // One syntax error causes more in the lines after it, so only the first is reported.
  if (faults.length > 0) throw new YamlError(fileName, faults.slice(0, 1));

  keepLongIntegers(document);
  return {
    content: expand(document, refuse),
    document,
    lineOf: (address) => {
      const offset = offsetOf(document, address);
      return offset === undefined ? undefined : lineAt(offset);
    },
  };
}

/** Looks at the tokens, since composing them recurses and would overflow the ancestors. */
function isTooDeep(tokens: readonly CST.Token[]): boolean {
  let level = tokens.map((token) => (token.type === 'document' ? token.value : token));
  for (let depth = 0; level.length > 0; depth++) {
    const collections = level.filter((token) => token !== undefined && 'items' in token);
    if (collections.length > 0 && depth === YAML_LIMITS.depth) return true;
    level = collections.flatMap(({ items }) =>
      items.flatMap(({ key, value }) => [key ?? undefined, value]),
    );
  }
  return false;
}

/** An id past 2^53 keeps every digit, as a string. */
function keepLongIntegers(document: Document): void {
  visit(document, {
    Scalar(_key, node) {
      const isLong = typeof node.value === 'number' && !Number.isSafeInteger(node.value);
      if (isLong && /^-?\d+$/.test(node.source ?? '')) node.value = node.source;
    },
  });
}

/** Aliases share what they stand for, so this is quick however far they would expand. */
function expand(document: Document, refuse: (message: string) => never): unknown {
  let content: unknown;
  try {
    content = document.toJS({ maxAliasCount: 10_000 });
  } catch (error) {
    const { message } = error as Error;
    if (!message.startsWith('Excessive')) refuse(`${message.replace(/: .*/s, '')}.`);
    refuse('The aliases of the file expand past the limit of 10,000 uses. Use fewer aliases.');
  }

  let count = 0;
  const measure = (value: unknown, depth: number): void => {
    if (++count > YAML_LIMITS.values) {
      refuse(`The file expands to more than ${YAML_LIMITS.values} values. Use fewer aliases.`);
    }
    if (typeof value !== 'object' || value === null) return;
    if (depth === YAML_LIMITS.depth) refuse(TOO_DEEP);
    for (const inner of Object.values(value)) measure(inner, depth + 1);
  };
  measure(content, 0);
  return content;
}

function offsetOf(document: Document, address: Address): number | undefined {
  let node: unknown = document.contents;
  let offset = isNode(node) ? node.range?.[0] : undefined;
  for (const key of address) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = pair ? pair.key : node;
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
  }
  return offset;
}
