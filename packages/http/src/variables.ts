import { ExactNumber } from '@shelfsync/headers';
import { HttpError, invalidRequest } from './errors.ts';
import type { Json, ValueType, Variable } from './function.ts';
import { FilledTemplate, Missing, type Sources, textOf } from './sources.ts';

/** A variable with its name and value for one call. */
export interface BoundVariable {
  readonly variable: Variable;
  /** How an error names it. */
  readonly label: string;
  readonly name: string;
  /** As it goes into a URL, a header or a form. */
  readonly text: string;
  /** As it goes into JSON. */
  readonly value: Json | ExactNumber;
  /** Present when the text came straight from a template. */
  readonly template?: FilledTemplate;
}

/** The variables that take part in a call, in sequence order. */
export async function bindVariables(
  variables: readonly Variable[],
  sources: Sources,
): Promise<BoundVariable[]> {
  // One without a sequence stays behind the one that it was written after.
  let previous = 0;
  const ordered = variables
    .map((variable) => {
      previous = variable.sequence ?? previous;
      return { variable, sequence: previous };
    })
    .sort((a, b) => a.sequence - b.sequence);

  const bound: BoundVariable[] = [];
  for (const { variable } of ordered) {
    const label = labelOf(variable);
    try {
      const result = await bind(variable, sources);
      if (result) bound.push({ variable, label, ...result });
    } catch (error) {
      throw error instanceof HttpError ? invalidRequest(`${label}: ${error.message}.`) : error;
    }
  }
  return bound;
}

function labelOf({ scope, name, sequence }: Variable): string {
  const named = typeof name === 'string' ? ` ${name}` : '';
  return `${scope} variable${named}${sequence === undefined ? '' : ` (sequence ${sequence})`}`;
}

async function bind(
  variable: Variable,
  sources: Sources,
): Promise<Omit<BoundVariable, 'variable' | 'label'> | undefined> {
  const read = variable.file ? '' : await sources.read(variable);
  if (read instanceof Missing) {
    const ifNull = variable.scope === 'path' ? 'error' : (variable.ifNull ?? 'omit');
    if (ifNull === 'omit') return undefined;
    if (ifNull === 'error') throw invalidRequest(`it needs a value, but ${read.reason}`);
    const isText = (variable.type ?? 'text') === 'text';
    return { name: await nameOf(variable, sources), text: '', value: isText ? '' : null };
  }

  const name = await nameOf(variable, sources);
  const template = read instanceof FilledTemplate ? read : undefined;
  const value = convert(read instanceof FilledTemplate ? read.join() : read, variable.type);
  const text = value instanceof ExactNumber ? value.digits : textOf(value);
  if (/\p{Surrogate}/u.test(text)) throw invalidRequest('its value is not valid Unicode text');
  return { name, text, value, ...(template && typeof value === 'string' && { template }) };
}

async function nameOf({ name }: Variable, sources: Sources): Promise<string> {
  if (typeof name === 'string') return name;
  const read = await sources.read(name);
  if (read instanceof Missing) throw invalidRequest(`it needs a name, but ${read.reason}`);
  const text = read instanceof FilledTemplate ? read.join() : textOf(read);
  if (text === '') throw invalidRequest('its name is empty');
  return text;
}

function convert(value: Json, type: ValueType | undefined): Json | ExactNumber {
  if (type === undefined) return value;
  const text = textOf(value);
  const converted = CONVERTERS[type](text);
  if (converted !== undefined) return converted;
  throw invalidRequest(`${JSON.stringify(text)} is not ${EXPECTED[type]}`);
}

const EXPECTED: Record<ValueType, string> = {
  text: 'text',
  integer: 'an integer',
  decimal: 'a decimal such as 12.5',
  boolean: 'true or false',
};

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

const CONVERTERS: Record<ValueType, (text: string) => Json | ExactNumber | undefined> = {
  text: (text) => text,
  integer: (text) => numeral(/^([+-]?)(\d+)(?:\.0+)?$/, text),
  decimal: (text) => numeral(/^([+-]?)(\d+(?:\.\d+)?(?:e[+-]?\d+)?)$/i, text),
  boolean: (text) => BOOLEANS.get(text.trim().toLowerCase()),
};

/** JSON allows neither a plus sign nor leading zeros. */
function numeral(pattern: RegExp, text: string): ExactNumber | undefined {
  const [, sign, digits] = pattern.exec(text.trim()) ?? [];
  if (digits === undefined) return undefined;
  return new ExactNumber((sign === '-' ? sign : '') + digits.replace(/^0+(?=\d)/, ''));
}
