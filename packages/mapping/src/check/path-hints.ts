// Says why a path reaches nothing in some elements, and which path would.
import { isKey, joinPath, testsOf, toSegments } from '../document/paths.ts';
import { compileReader } from '../document/read.ts';
import { isContainer, isObject, type JsonObject, member } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { isBlank, truncate } from '../values/text.ts';
import { closest } from './spelling.ts';

/** The elements that a walk has passed through, from the top of the document. */
export type Stack = readonly Json[];

/** A path that ends in null or an empty list has matched. One that meets them on its way is untried. */
export type Outcome = 'matched' | 'untried' | Miss;

export interface Miss {
  /** A sentence, with a space before it, or nothing. */
  readonly hint: string;
  /** The hint names one path. */
  readonly isSpecific: boolean;
}

const MAX_LISTED = 12;
const MAX_VALUE_LENGTH = 40;
const NO_HINT: Miss = { hint: '', isSpecific: false };

/** `depth` segments of the path lead to the elements that it is read from. */
export function tryPath(path: readonly string[], depth: number, stacks: readonly Stack[]): Outcome {
  if (valuesAt(path, depth, stacks).length > 0 || path.length <= depth) return 'matched';
  const isSelective = !path.slice(depth).every(isKey);
  const segments = toSegments(path);
  for (let end = path.length - 1; end >= depth; end--) {
    const values = valuesAt(path.slice(0, end), depth, stacks).filter((it) => !isBlank(it));
    const segment = segments[end];
    if (!segment || values.length === 0) continue;
    const objects = values.filter(isObject);
    if (segment.tests) return valueHint(path, end, objects);
    if (!objects.some((object) => member(object, segment) !== undefined)) {
      return keyHint(path, end, objects);
    }
    if (end === path.length - 1) return 'matched';
    return isSelective ? NO_HINT : 'untried';
  }
  return NO_HINT;
}

function valuesAt(path: readonly string[], depth: number, stacks: readonly Stack[]): Json[] {
  const starts = stacks.map((stack) => stack[depth]);
  const read = compileReader(toSegments(path), depth, 'list');
  const lists = path.length === depth ? starts : starts.map(read);
  return lists.flat().filter((value) => value !== undefined);
}

function keyHint(path: readonly string[], end: number, objects: readonly JsonObject[]): Miss {
  const keys = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  const meant = closest(path[end] ?? '', keys);
  if (meant !== undefined) return suggest(path.with(end, meant));
  return listed(`The keys at ${joinPath(path.slice(0, end))} are`, keys);
}

function valueHint(path: readonly string[], end: number, items: readonly JsonObject[]): Miss {
  const tests = testsOf(path[end] ?? '') ?? [];
  const readers = tests.map(({ key }) => compileReader(toSegments(key), 0, 'one'));
  const selectorOf = (values: readonly (Json | undefined)[]): string =>
    tests
      .map(({ key }, at) => `[${key.join('/')}=${truncate(String(values[at]), MAX_VALUE_LENGTH)}]`)
      .join('');
  const found = items
    .map((item) => readers.map((read) => read(item)))
    .filter((values) => values.every((value) => value !== undefined && !isContainer(value)));
  if (found.length === 0) {
    const keys = [...new Set(items.flatMap((item) => Object.keys(item)))];
    return listed(`The keys at ${joinPath(path.slice(0, end))} are`, keys);
  }
  const near = found.find((values) =>
    tests.every(({ value }, at) => closest(value, [String(values[at])]) !== undefined),
  );
  if (near) return suggest(path.with(end, selectorOf(near)));
  return listed('The list has', [...new Set(found.map(selectorOf))]);
}

function suggest(path: readonly string[]): Miss {
  return { hint: ` Did you mean ${joinPath(path)}?`, isSpecific: true };
}

function listed(lead: string, names: readonly string[]): Miss {
  if (names.length === 0) return NO_HINT;
  const more = names.length > MAX_LISTED ? ', …' : '';
  return { hint: ` ${lead}: ${names.slice(0, MAX_LISTED).join(', ')}${more}.`, isSpecific: false };
}
