import { formatName } from '../content-type/format.ts';
import { HeaderError } from '../errors.ts';
import { endOfToken, Fault, isToken, quote } from '../grammar.ts';
import { encodeExtended } from './extended-value.ts';

export interface ContentDispositionInit {
  /** The default is `attachment`. */
  readonly type?: string | undefined;
  readonly filename?: string | undefined;
  /** Further parameters, such as `name`, written before the file name. */
  readonly parameters?: Readonly<Record<string, string | undefined>> | undefined;
}

/** Writes an ASCII header, whatever the file name holds. A multipart part needs `createMultipart`. */
export function formatContentDisposition(disposition: ContentDispositionInit = {}): string {
  const { type = 'attachment', filename, parameters = {} } = disposition;
  if (typeof type !== 'string' || !isToken(type)) {
    const text = String(type);
    const fault = new Fault('ERR_HEADER_INVALID_TYPE', endOfToken(text, 0), 'a token');
    throw fault.toError('Disposition type', text);
  }

  const values = new Map<string, string>();
  for (const [name, value] of [...Object.entries(parameters), ['filename', filename] as const]) {
    if (value === undefined) continue;
    if (typeof value !== 'string' || name.endsWith('*')) {
      throw new HeaderError(
        'ERR_HEADER_INVALID_PARAMETER',
        `Parameter ${formatName(name)} must be plain text, under a name without a star.`,
      );
    }
    values.set(formatName(name), value);
  }
  const written = [...values].map(([name, value]) => formatParameter(name, value));
  return [type.toLowerCase(), ...written].join('; ');
}

function formatParameter(name: string, value: string): string {
  const fallback = asciiFallback(value);
  const plain = `${name}=${quote(fallback)}`;
  // Some browsers percent-decode the plain parameter, so "100%25" needs the extended one too.
  const isExact = fallback === value && !/%[0-9a-f]{2}/i.test(value);
  return isExact ? plain : `${plain}; ${name}*=${encodeExtended(value)}`;
}

/** Accents are dropped, and any other character outside printable ASCII becomes "_". */
export function asciiFallback(text: string): string {
  return text.replace(/[^\x20-\x7e]/gu, (character) => {
    if (/\p{M}/u.test(character)) return '';
    return /^[a-z]/i.exec(character.normalize('NFD'))?.[0] ?? '_';
  });
}
