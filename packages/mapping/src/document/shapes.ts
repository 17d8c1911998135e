import type { Json } from '../tables.ts';
import type { Segment } from './paths.ts';

export type JsonObject = { [key: string]: Json };

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isContainer(value: Json | undefined): value is Json[] | JsonObject {
  return typeof value === 'object' && value !== null;
}

export function member(
  object: JsonObject,
  { name, alternateName, isInherited }: Segment,
): Json | undefined {
  if (isInherited) {
    const key = [name, alternateName].find((each) => Object.hasOwn(object, each));
    return key === undefined ? undefined : object[key];
  }
  const value = object[name];
  return value === undefined ? object[alternateName] : value;
}

/** Whether the elements of a list hold an object or a list under a key. */
export function holdsContainers(list: readonly Json[], segment: Segment): boolean {
  return list.some((element) => isObject(element) && isContainer(member(element, segment)));
}

/** The key of an object's one child, if it has just one besides XML attributes. */
export function soleKey(object: JsonObject): string | undefined {
  let sole: string | undefined;
  for (const key in object) {
    if (key.startsWith('@')) continue;
    if (sole !== undefined) return undefined;
    sole = key;
  }
  return sole;
}

function hasOnlyAttributes(object: JsonObject): boolean {
  let hasAny = false;
  for (const key in object) {
    if (!key.startsWith('@')) return false;
    hasAny = true;
  }
  return hasAny;
}

/** The ways to say "no items" besides `[]`: null, `<variants/>` and `<variants count="0"/>`. */
export function isEmptyList(value: Json): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return value === null || (isObject(value) && hasOnlyAttributes(value));
}

/** The text of an XML element that has attributes. Any other value is given back as it is. */
export function withoutAttributes(value: Json | undefined): Json | undefined {
  if (!isObject(value)) return value;
  if (soleKey(value) === '#text') return value['#text'];
  return hasOnlyAttributes(value) ? '' : value;
}
