// Two short cuts to the result of `scanStrict`. `npm run bench:headers` measures both.

import { emptyParameters, Fault } from '../grammar.ts';
import { type ContentType, scanStrict } from './strict.ts';

const MAX_LENGTH = 160;
/** Only one miss in so many is cached, so that headers which never repeat cost next to nothing. */
const ADMIT_EVERY = 251;

const NAME = "[!#$%&'*+.^_`|~0-9a-z-]+";
const VALUE = '(?:[!#$%&\'*+.^_`|~0-9A-Za-z-]+|"[ !#-:<-[\\]-~]*")';
/** How nearly everyone writes the header: lower-case names, and no escape or ";" in a value. */
const USUAL_FORM = new RegExp(`^${NAME}/${NAME}(?:; ?${NAME}=${VALUE})*$`);

interface Cached {
  readonly header: string;
  readonly type: string;
  readonly entries: readonly (readonly [name: string, value: string])[];
}

/** One header of each length. A Map would hash each new string, which is as slow as parsing it. */
const cache = new Array<Cached | undefined>(MAX_LENGTH + 1).fill(undefined);
let misses = 0;

/** Every result is a new object, the caller's to keep or change. */
export function scanStrictQuickly(header: string): ContentType | Fault {
  const { length } = header;
  if (length > MAX_LENGTH) return scanStrict(header);

  const cached = cache[length];
  if (cached !== undefined && cached.header === header) return copyOf(cached);

  const result = USUAL_FORM.test(header) ? splitUsualForm(header) : scanStrict(header);
  if (++misses >= ADMIT_EVERY && !(result instanceof Fault)) {
    misses = 0;
    cache[length] = { header, type: result.type, entries: Object.entries(result.parameters) };
  }
  return result;
}

function copyOf({ type, entries }: Cached): ContentType {
  const parameters = emptyParameters();
  for (const entry of entries) parameters[entry[0]] = entry[1];
  return { type, parameters };
}

function splitUsualForm(header: string): ContentType {
  const parameters = emptyParameters();
  let semicolon = header.indexOf(';');
  const type = semicolon < 0 ? header : header.slice(0, semicolon);
  while (semicolon >= 0) {
    const equals = header.indexOf('=', semicolon);
    const name = header.slice(semicolon + (header[semicolon + 1] === ' ' ? 2 : 1), equals);
    semicolon = header.indexOf(';', equals);
    const end = semicolon < 0 ? header.length : semicolon;
    const quotes = header[equals + 1] === '"' ? 1 : 0;
    const value = header.slice(equals + 1 + quotes, end - quotes);

    // A constant is a far cheaper property key than a new string.
    if (name === 'charset') parameters.charset ??= value;
    else if (name === 'boundary') parameters.boundary ??= value;
    else parameters[name] ??= value;
  }
  return { type, parameters };
}
