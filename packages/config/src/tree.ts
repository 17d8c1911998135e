import { isObject } from '@shelfsync/mapping';
import type { KeyPath } from './problems.ts';

/** A number or boolean with its text as written, kept until a schema says which is meant. */
export class Literal {
  constructor(
    readonly value: number | boolean,
    readonly raw: string,
  ) {}
}

export type Keys = Readonly<Record<string, unknown>>;

export function hasKeys(value: unknown): value is Keys {
  return isObject(value) && !(value instanceof Literal);
}

export function valueAt(tree: unknown, path: KeyPath): unknown {
  let value = tree;
  for (const key of path) {
    if (!hasKeys(value) && !Array.isArray(value)) return undefined;
    value = Object.getOwnPropertyDescriptor(value, key)?.value;
  }
  return value;
}

export function mapLeaves(
  tree: unknown,
  change: (leaf: unknown, path: KeyPath) => unknown,
  path: KeyPath = [],
): unknown {
  if (Array.isArray(tree)) return tree.map((item, at) => mapLeaves(item, change, [...path, at]));
  if (!hasKeys(tree)) return change(tree, path);
  return Object.fromEntries(
    Object.entries(tree).map(([key, item]) => [key, mapLeaves(item, change, [...path, key])]),
  );
}

export function pickKeys(tree: Keys, wanted: (key: string) => boolean): Keys {
  return Object.fromEntries(Object.entries(tree).filter(([key]) => wanted(key)));
}
