import type { z } from 'zod';
import { STEP_WORDS } from '../definition.ts';
import { isContainer, isObject } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { show } from '../values/value-error.ts';
import type { Address, Site } from './findings.ts';
import { STEP_SCHEMAS } from './schema.ts';
import { suggestChoice } from './spelling.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  int: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'keys with values',
  record: 'keys with values',
};

/** Checks a part of a definition, and reports what is wrong in the terms that the file uses. */
export function parseAt<Parsed>(
  schema: z.ZodType<Parsed>,
  content: unknown,
  site: Site,
): Parsed | undefined {
  const result = schema.safeParse(content, { reportInput: true, error: describe });
  for (const issue of result.error?.issues ?? []) report(issue, [], site);
  return result.data;
}

/** Runs while zod still has the schema at hand, which knows the keys that are allowed. */
function describe(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys': {
      const allowed = Object.keys((issue.inst as z.ZodObject).shape);
      return issue.keys
        .map((key) => `Unknown key ${show(key)}. ${suggestChoice(key, allowed)}`)
        .join(' ');
    }
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be one of: ${issue.values.join(', ')}`;
    case 'too_small':
      if (issue.origin !== 'number') return 'must not be empty';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      return `must be at most ${issue.maximum}`;
    default:
      return 'has the wrong form';
  }
}

function report(issue: Issue, base: Address, site: Site): void {
  const address = [...base, ...issue.path];
  const input = issue.input as Json | undefined;
  const key = address.findLast((each) => typeof each === 'string') ?? 'This entry';
  const branch = issue.code === 'invalid_union' && issue.errors.find((each) => fits(each, input));

  if (branch) {
    for (const inner of branch) report(inner, address, site);
  } else if (issue.code === 'unrecognized_keys') {
    site.at(...address, issue.keys[0] ?? '').error(issue.message);
  } else if (input === undefined) {
    site.at(...address).error(`${key} is missing. Add it.`);
  } else if (issue.code === 'invalid_union' && key === 'transform') {
    site.at(...address).error(describeStep(input));
  } else {
    site.at(...address).error(`${key} is ${show(input)}, but ${issue.message}.`);
  }
}

/** Whether a union's branch is the one that the author meant, despite its errors. */
function fits(issues: readonly Issue[], input: Json | undefined): boolean {
  if (!isContainer(input)) return false;
  return issues.every((issue) => {
    const [key] = issue.path;
    if (key !== undefined) return issue.input !== undefined || !namesStep(key, issues, input);
    if (issue.code === 'invalid_union') return issue.errors.some((inner) => fits(inner, input));
    return issue.code === 'unrecognized_keys';
  });
}

/** A step is identified by its first key, so a branch without that key is for another step. */
function namesStep(key: PropertyKey, issues: readonly Issue[], input: Json): boolean {
  return issues[0]?.path[0] === key && Object.hasOwn(STEP_SCHEMAS, key) && isObject(input);
}

function describeStep(input: Json): string {
  const word = String(isObject(input) ? Object.keys(input)[0] : input);
  if (Object.hasOwn(STEP_SCHEMAS, word)) {
    return `The transform ${word} takes options. Write { ${word}: … }.`;
  }
  if (STEP_WORDS.some((each) => each === word)) {
    return `The transform ${word} takes no options. Write just the word.`;
  }
  const names = new Set([...STEP_WORDS, ...Object.keys(STEP_SCHEMAS)]);
  return `Unknown transform ${show(word)}. ${suggestChoice(word, [...names])}`;
}
