import { HeaderError, show } from '../errors.ts';
import { endOfToken, Fault, findUnquotable, isToken, parameterFault, quote } from '../grammar.ts';
import { endOfMediaType } from './strict.ts';

export interface ContentTypeInit {
  readonly type: string;
  /** Written in this order. One that is undefined is left out. */
  readonly parameters?: Readonly<Record<string, string | number | undefined>> | undefined;
}

/** Writes a Content-Type that strict parsing reads back, quoting only the values that need it. */
export function formatContentType(contentType: ContentTypeInit): string {
  const type: unknown = contentType?.type;
  if (typeof type !== 'string') {
    throw new HeaderError('ERR_HEADER_INVALID_TYPE', 'A Content-Type needs a type, as text.');
  }
  const end = endOfMediaType(type, 0);
  if (end instanceof Fault) throw end.toError('Media type', type);
  if (end < type.length) {
    throw new Fault('ERR_HEADER_INVALID_TYPE', end, 'the end').toError('Media type', type);
  }

  const pieces = [type.toLowerCase()];
  const names = new Set<string>();
  for (const [givenName, value] of Object.entries(contentType.parameters ?? {})) {
    if (value === undefined) continue;
    const name = formatName(givenName);
    if (names.has(name)) {
      throw new HeaderError('ERR_HEADER_INVALID_PARAMETER', `Parameter ${name} is given twice.`);
    }
    names.add(name);
    pieces.push(`${name}=${formatValue(name, value)}`);
  }
  return pieces.join('; ');
}

export function formatName(name: string): string {
  if (isToken(name)) return name.toLowerCase();
  throw parameterFault(endOfToken(name, 0), 'a token').toError('Parameter name', name);
}

function formatValue(name: string, value: unknown): string {
  if (typeof value !== 'string' && typeof value !== 'number') {
    throw new HeaderError(
      'ERR_HEADER_INVALID_PARAMETER',
      `Parameter ${show(name)} must be text or a number.`,
    );
  }
  const text = String(value);
  if (isToken(text)) return text;
  const unquotable = findUnquotable(text);
  if (unquotable < 0) return quote(text);
  throw parameterFault(unquotable, 'printable Latin-1 text').toError(`Parameter ${name}`, text);
}
