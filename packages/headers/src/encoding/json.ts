import { BodyError, show } from '../errors.ts';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** A number that is written with exactly these digits, however many there are. */
export class ExactNumber {
  readonly digits: string;

  constructor(digits: string) {
    if (!JSON_NUMBER.test(digits)) {
      throw new BodyError('ERR_BODY_UNWRITABLE', `${show(digits)} is not a number.`);
    }
    this.digits = digits;
  }

  toString(): string {
    return this.digits;
  }
}

/** `JSON.stringify`, which also writes a bigint or an `ExactNumber`, and refuses NaN and Infinity. */
export function stringifyJson(value: unknown): string {
  if (typeof value === 'bigint' || value instanceof ExactNumber) return value.toString();
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new BodyError('ERR_BODY_UNWRITABLE', `JSON cannot hold the number ${value}.`);
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if ('toJSON' in value && typeof value.toJSON === 'function') return stringifyJson(value.toJSON());
  if (Array.isArray(value)) return `[${Array.from(value, stringifyJson).join(',')}]`;

  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => `${JSON.stringify(name)}:${stringifyJson(member)}`);
  return `{${members.join(',')}}`;
}
