import type { ApiResponse } from '@shelfsync/http';
import { isObject, type Json } from '@shelfsync/mapping';

function stepsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

function walk(value: Json | undefined, steps: readonly string[]): Json | undefined {
  return steps.reduce(
    (holder, step) => (isObject(holder) && Object.hasOwn(holder, step) ? holder[step] : undefined),
    value,
  );
}

/** The value at a path such as `/meta/next`. */
export function valueAt(value: Json | undefined, path: string): Json | undefined {
  return walk(value, stepsOf(path));
}

/** The list at a path, which is part of the document, or `undefined` if there is none. */
export function listAt({ document, format }: ApiResponse, path: string): Json[] | undefined {
  const steps = stepsOf(path);
  const value = walk(document, steps);
  if (Array.isArray(value)) return value;

  const name = steps.pop();
  if (name === undefined || steps.length === 0) return undefined;
  const parent = walk(document, steps);
  // As in a mapping, the step after a list may name its elements.
  if (Array.isArray(parent)) return parent;
  if (format !== 'xml') return undefined;

  // XML has no lists: one element reads as an object, and none as a parent without such children.
  if (isObject(parent) && isObject(value)) {
    parent[name] = [value];
    return parent[name];
  }
  const isEmpty = isObject(parent)
    ? Object.keys(parent).every((key) => key.startsWith('@'))
    : typeof parent === 'string' && parent.trim() === '';
  return isEmpty ? [] : undefined;
}

/** A copy of a document, with another list in place of the one that `listAt` finds. */
export function withList(document: Json | undefined, path: string, list: Json[]): Json {
  const [step, ...rest] = stepsOf(path);
  if (step === undefined || !isObject(document)) return list;
  return { ...document, [step]: withList(document[step], rest.join('/'), list) };
}

/** The paths of a document's lists, to suggest when the expected one is not there. */
export function listPaths(value: Json | undefined, path = ''): string[] {
  if (Array.isArray(value)) return [path || '/'];
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => listPaths(inner, `${path}/${key}`));
}
