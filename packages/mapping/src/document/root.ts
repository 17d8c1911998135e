import type { RunOptions } from '../records.ts';
import type { Json } from '../tables.ts';
import { Cursor } from './cursor.ts';
import { alternateNameOf, isPluralOf, joinPath } from './paths.ts';
import { isEmptyList, isObject, type JsonObject, soleKey } from './shapes.ts';

/**
 * Puts a cursor at the top of a document. XML needs a root element where JSON needs none, so a
 * wrapper that the mapping does not name is stepped into. `keys` are those it reads at the top.
 */
export function openDocument(document: Json, keys: readonly string[], options: RunOptions): Cursor {
  const holdsAny = (object: JsonObject): boolean =>
    keys.some((key) => Object.hasOwn(object, key) || Object.hasOwn(object, alternateNameOf(key)));

  const name = isObject(document) && !holdsAny(document) ? soleKey(document) : undefined;
  if (name !== undefined) {
    const inner = (document as JsonObject)[name] ?? null;
    const place = joinPath([name]);
    if (isObject(inner) && holdsAny(inner)) return new Cursor(inner, place, options);
    const isListOfKey = keys.some((key) => isPluralOf(name, key));
    if (isListOfKey && isEmptyList(inner)) return new Cursor([], place, options);
  }
  return new Cursor(document, '', options);
}
