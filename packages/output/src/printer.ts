import type { Writable } from 'node:stream';
import { printable, printableLines } from './printable.ts';
import { widthOf } from './width.ts';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export interface Styled {
  readonly style: keyof typeof STYLES;
  readonly text: string;
}

/** Styles are data, not escape sequences, so that every string can be made printable. */
export type Text = string | number | Styled;
export type Cell = Text | boolean | null | undefined;

export const bold = (text: string): Styled => ({ style: 'bold', text });
export const dim = (text: string): Styled => ({ style: 'dim', text });
export const red = (text: string): Styled => ({ style: 'red', text });
export const green = (text: string): Styled => ({ style: 'green', text });
export const yellow = (text: string): Styled => ({ style: 'yellow', text });
export const cyan = (text: string): Styled => ({ style: 'cyan', text });

export type OutputStream = Writable & { readonly isTTY?: boolean; readonly columns?: number };

function plain(cell: Cell): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'number') return Number.isInteger(cell) ? withCommas(cell) : String(cell);
  return printable(typeof cell === 'object' ? cell.text : String(cell));
}

/** `toLocaleString` would do, at the price of loading locale data. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Writes for people. Whatever it is given, no control character reaches a terminal. */
export class Printer {
  readonly #stream: OutputStream | undefined;
  readonly #colour: boolean;
  readonly isTerminal: boolean;

  /** Without a stream it prints nothing. */
  constructor(stream?: OutputStream, env: NodeJS.ProcessEnv = {}) {
    this.#stream = stream;
    this.isTerminal = stream?.isTTY === true && env.TERM !== 'dumb';
    this.#colour = this.isTerminal && !env.NO_COLOR;
  }

  get columns(): number {
    return this.#stream?.columns || 80;
  }

  /** One line. A number is a count, and gets thousands separators: give an id as a string. */
  line(...parts: readonly Text[]): void {
    this.#write(`${parts.map((part) => this.#paint(part)).join('')}\n`);
  }

  /** Text of several lines, such as an error's message. */
  lines(text: string): void {
    this.#write(`${printableLines(text).trimEnd()}\n`);
  }

  /** A file's content: untouched when redirected, and made printable on a terminal. */
  content(content: string | Uint8Array): void {
    if (!this.#stream?.isTTY) this.#write(content);
    else this.lines(typeof content === 'string' ? content : new TextDecoder().decode(content));
  }

  /** Columns that hold a number are aligned to the right. */
  table(headings: readonly string[], rows: readonly (readonly Cell[])[], indent = ''): void {
    const all = [headings.map(dim), ...rows];
    const columns = headings.map((_, index) => ({
      width: all.reduce((most, row) => Math.max(most, widthOf(plain(row[index]))), 0),
      right: rows.some((row) => typeof row[index] === 'number'),
    }));
    for (const row of all) {
      const cells = columns.map(({ width, right }, index) => {
        const padding = ' '.repeat(width - widthOf(plain(row[index])));
        return right ? padding + this.#paint(row[index]) : this.#paint(row[index]) + padding;
      });
      this.#write(`${indent}${cells.join('  ').trimEnd()}\n`);
    }
  }

  /** Redraws a terminal's last line, or clears it. Anywhere else it does nothing. */
  transient(...parts: readonly Text[]): void {
    if (this.isTerminal) this.#write(`\r${parts.map((part) => this.#paint(part)).join('')}\x1b[K`);
  }

  #paint(cell: Cell): string {
    if (!this.#colour || typeof cell !== 'object' || cell === null) return plain(cell);
    return `\x1b[${STYLES[cell.style]}m${plain(cell)}\x1b[0m`;
  }

  #write(chunk: string | Uint8Array): void {
    if (this.#stream?.writable) this.#stream.write(chunk);
  }
}
