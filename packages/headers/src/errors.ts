export type HeaderErrorCode =
  | 'ERR_HEADER_MISSING'
  | 'ERR_HEADER_DUPLICATE'
  | 'ERR_HEADER_INVALID_TYPE'
  | 'ERR_HEADER_INVALID_PARAMETER'
  | 'ERR_HEADER_INVALID_OPTION';

/** A header that cannot be read or written. */
export class HeaderError extends TypeError {
  override readonly name = 'HeaderError';
  readonly code: HeaderErrorCode;
  /** The index of the fault in the text that the message quotes; 0 when there is none. */
  readonly offset: number;

  constructor(code: HeaderErrorCode, message: string, offset = 0) {
    super(message);
    this.code = code;
    this.offset = offset;
  }
}

export type BodyErrorCode =
  | 'ERR_BODY_CONFLICTING_TYPES'
  | 'ERR_BODY_UNKNOWN_CHARSET'
  | 'ERR_BODY_INVALID_BYTES'
  | 'ERR_BODY_INVALID_JSON'
  | 'ERR_BODY_INVALID_XML'
  | 'ERR_BODY_NOT_A_DOCUMENT'
  | 'ERR_BODY_TOO_LARGE'
  | 'ERR_BODY_TOO_DEEP'
  | 'ERR_BODY_ENTITY'
  | 'ERR_BODY_BOUNDARY'
  | 'ERR_BODY_UNWRITABLE';

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A body or file that cannot be decoded or written. The caller adds which one it was. */
export class BodyError extends Error {
  override readonly name = 'BodyError';
  readonly code: BodyErrorCode;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: BodyErrorCode, message: string, position?: Position) {
    super(position ? `line ${position.line}, column ${position.column}: ${message}` : message);
    this.code = code;
    this.line = position?.line;
    this.column = position?.column;
  }
}

export function positionAt(text: string, offset: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) {
      line++;
      lineStart = at + 1;
    }
  }
  return { line, column: offset - lineStart + 1 };
}

const MAX_SHOWN = 120;

/** Outside text for a message: quoted, cut short, and with no control characters. */
export function show(text: string): string {
  const shown = text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
  return JSON.stringify(shown).replace(
    /[\p{Cc}\p{Cf}]/gu,
    (character) => `\\u${character.codePointAt(0)?.toString(16).padStart(4, '0')}`,
  );
}
