import { BodyError, positionAt, show } from '../errors.ts';
import { fitsDouble } from './json-numbers.ts';
import { MAX_DEPTH, tooDeep } from './limits.ts';

const WHITE_SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const KEYWORD = /true|false|null/y;
const PLAIN_TEXT = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/**
 * The same JSON, with quotes around each number that a double cannot hold. Bad syntax and deep
 * nesting are errors with a position, which `JSON.parse` does not always give.
 */
export function quoteLongNumbers(text: string): string {
  return new JsonScanner(text).document();
}

class JsonScanner {
  readonly #text: string;
  readonly #pieces: string[] = [];
  #copiedTo = 0;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  document(): string {
    this.#value(0);
    if (this.#peek() !== '') this.#fail('the end of the document');
    return this.#pieces.join('') + this.#text.slice(this.#copiedTo);
  }

  #value(depth: number): void {
    const next = this.#peek();
    if (next === '{') this.#container('}', depth + 1);
    else if (next === '[') this.#container(']', depth + 1);
    else if (next === '"') this.#string();
    else if (!this.#skip(KEYWORD)) this.#number();
  }

  #container(close: '}' | ']', depth: number): void {
    if (depth > MAX_DEPTH) throw tooDeep(positionAt(this.#text, this.#at));
    this.#at++;
    if (this.#take(close)) return;
    do {
      if (close === '}') this.#key();
      this.#value(depth);
    } while (this.#take(','));
    if (!this.#take(close)) this.#fail(`"," or "${close}"`);
  }

  #key(): void {
    if (this.#peek() !== '"') this.#fail('a name in double quotes');
    this.#string();
    if (!this.#take(':')) this.#fail('":"');
  }

  #string(): void {
    this.#at++;
    do this.#skip(PLAIN_TEXT);
    while (this.#text[this.#at] === '\\' && this.#skip(ESCAPE));
    if (this.#text[this.#at] === '\\') this.#fail('an escape such as \\\\ or \\n');
    if (this.#text[this.#at] !== '"') this.#fail('a closing quote');
    this.#at++;
  }

  #number(): void {
    const start = this.#at;
    if (!this.#skip(NUMBER)) this.#fail('a value');
    const literal = this.#text.slice(start, this.#at);
    if (fitsDouble(literal)) return;
    this.#pieces.push(this.#text.slice(this.#copiedTo, start), `"${literal}"`);
    this.#copiedTo = this.#at;
  }

  /** The next character that is not white space, or '' at the end. */
  #peek(): string {
    if (this.#text.charAt(this.#at) <= ' ') this.#skip(WHITE_SPACE);
    return this.#text.charAt(this.#at);
  }

  #take(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.#at++;
    return found;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const found = pattern.test(this.#text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #fail(expected: string): never {
    const next = this.#text.charAt(this.#at);
    const found = next === '' ? 'the text ends there, as if cut short' : `found ${show(next)}`;
    throw new BodyError(
      'ERR_BODY_INVALID_JSON',
      `not valid JSON: expected ${expected}, but ${found}.`,
      positionAt(this.#text, this.#at),
    );
  }
}
