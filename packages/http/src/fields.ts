import { ExactNumber, stringifyJson } from '@shelfsync/headers';
import { invalidRequest } from './errors.ts';
import type { Inputs } from './function.ts';
import type { BoundVariable } from './variables.ts';

type Members = Record<string, unknown>;

/** A body as the flat fields of a form. A list repeats its name. */
export function fieldsOf(body: Inputs['body'] = {}): [name: string, text: string][] {
  return Object.entries(body).flatMap(([name, value]) =>
    [value]
      .flat()
      .filter((item) => item !== undefined && item !== null)
      .map((item): [string, string] => [
        name,
        typeof item === 'string' ? item : stringifyJson(item),
      ]),
  );
}

/**
 * A body with its variables in place. In a name, dots nest, a number is a place in a list, and a
 * closing `[]` adds to a list.
 */
export function documentOf(
  body: Inputs['body'] = {},
  variables: readonly BoundVariable[],
): unknown {
  return variables.reduce<unknown>((document, bound) => {
    const steps = bound.name
      .replace(/\[(\d*)\]/g, (_, index) => `.${index || '[]'}`)
      .split(/(?<!\\)\./);
    return put(
      document,
      steps.map((step) => step.replaceAll('\\.', '.')),
      bound,
    );
  }, body);
}

/** Copies what it changes, since the body and the static values belong to the caller. */
function put(first: unknown, [step, ...rest]: readonly string[], bound: BoundVariable): unknown {
  if (step === undefined) return bound.value;

  if ((step === '[]' || /^\d+$/.test(step)) && (first === undefined || Array.isArray(first))) {
    const list: unknown[] = [...(first ?? [])];
    const index = step === '[]' ? list.length : Number(step);
    if (index > list.length) throw invalidRequest(`${bound.label} leaves a gap in its list.`);
    list[index] = put(list[index], rest, bound);
    return list;
  }
  if (first !== undefined && !hasMembers(first)) {
    throw invalidRequest(`${bound.label} reaches into a value that is not an object.`);
  }
  const inner = first && Object.hasOwn(first, step) ? first[step] : undefined;
  return { ...first, [step]: put(inner, rest, bound) };
}

function hasMembers(value: unknown): value is Members {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof ExactNumber)
  );
}
