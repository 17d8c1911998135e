import { closest, didYouMean } from '@shelfsync/mapping';
import { z } from 'zod';
import { coerce, type Schema } from './coerce.ts';
import type { KeyPath, Problems } from './problems.ts';
import { valueAt } from './tree.ts';

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'keys with values',
  record: 'keys with values',
};

/** What a user may write. Keys that it does not list are refused, however loose the schema is. */
export function inputSchemaOf(schema: z.ZodType): Schema {
  const input = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const isLoose = input.properties && Object.keys(input.additionalProperties ?? {}).length === 0;
  return isLoose ? { ...input, additionalProperties: false } : input;
}

/** Validates parts of the config against one schema, and reports what is wrong in plain words. */
export class Validator<T> {
  readonly #schema: z.ZodType<T>;
  readonly #input: Schema;
  readonly keys: readonly string[];

  constructor(schema: z.ZodType<T>) {
    this.#schema = schema;
    this.#input = inputSchemaOf(schema);
    this.keys = Object.keys(this.#input.properties ?? {});
  }

  /** `otherKeys` are allowed beside the schema's own, and validated elsewhere. */
  parse(
    tree: unknown,
    at: KeyPath,
    problems: Problems,
    otherKeys: readonly string[] = [],
  ): T | undefined {
    const value = coerce(tree, this.#input, (path, allowed) => {
      const keys = path.length === 1 ? [...new Set([...allowed, ...otherKeys])] : allowed;
      reportUnknownKey([...at, ...path], keys, problems);
    });
    const result = this.#schema.safeParse(value, { error: issueMessage });
    for (const { path, message } of result.error?.issues ?? []) {
      const keys = path.filter((key) => typeof key !== 'symbol');
      const isAbsent = valueAt(value, keys) === undefined;
      const text = isAbsent && message.startsWith('must be') ? 'is missing' : message;
      problems.add([...at, ...keys], text);
    }
    return result.data;
  }
}

function reportUnknownKey(path: KeyPath, allowed: readonly string[], problems: Problems): void {
  const parent = path.slice(0, -1);
  // What follows the name may be a value, and so a secret: YAML reads `token:abc` as one key.
  const [, name = '', rest] = /^([\w$-]*)(.*)$/s.exec(String(path.at(-1))) ?? [];
  const meant = closest(name, allowed);
  const shown = name.length > 30 ? `${name.slice(0, 6)}…` : `${name}${rest ? '…' : ''}`;
  const hint = /^\s*[:=]/.test(rest ?? '')
    ? ' Write a colon and a space between a key and its value.'
    : meant && ` Did you mean ${meant}?`;
  const keys = allowed.filter((key) => key !== '$schema').join(', ');
  problems.add(path, `is not a known key.${hint ?? ''} Allowed: ${keys}.`, [...parent, shown]);
  if (meant) problems.suppress([...parent, meant]);
}

function issueMessage(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return mustBeOneOf(issue.values, issue.input);
    case 'invalid_union':
      return Array.isArray(issue.options) ? mustBeOneOf(issue.options) : 'has none of its forms';
    case 'too_small':
      if (issue.origin === 'number' && issue.inclusive) return `must be at least ${issue.minimum}`;
      return issue.minimum === 1 ? 'is empty' : undefined;
    default:
      return undefined;
  }
}

function mustBeOneOf(values: readonly unknown[], written?: unknown): string {
  const choices = values.map(String);
  const question = typeof written === 'string' && didYouMean(written, choices);
  return `must be one of ${choices.join(', ')}.${question ? ` ${question}` : ''}`;
}
