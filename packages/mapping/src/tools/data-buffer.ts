import { alternateNameOf, isPluralOf, joinPath } from '../document/paths.ts';
import { isContainer, isObject } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { isBlank } from '../values/text.ts';

/** All that a document holds at one path, with its arrays walked. */
export interface Stats {
  readonly path: readonly string[];
  readonly values: Json[];
  readonly children: Map<string, Stats>;
  /** It is an array somewhere, or it is XML's lone item: the `variant` in `variants`. */
  isList: boolean;
  /** Some array here holds something other than objects. */
  hasPlainItems: boolean;
  /** Both `id` and `@id` occur, so a path to either may read the other's values too. */
  hasTwin: boolean;
}

export interface BufferEntry {
  readonly path: string;
  /** Such as `string`, `number or null` or `list of object`. */
  readonly type: string;
  /** How many values there are, each item of a list being one. */
  readonly count: number;
  readonly sample?: Json;
}

export function collectStats(document: Json): Stats {
  const root = emptyStats([]);
  record(root, document);
  return root;
}

function emptyStats(path: readonly string[]): Stats {
  const isList = isPluralOf(path.at(-2) ?? '', path.at(-1) ?? '');
  return { path, values: [], children: new Map(), isList, hasPlainItems: false, hasTwin: false };
}

function record(into: Stats, value: Json): void {
  if (Array.isArray(value)) {
    into.isList = true;
    into.hasPlainItems ||= !value.every(isObject);
    for (const item of value) record(into, item);
    return;
  }
  into.values.push(value);
  if (!isObject(value)) return;
  for (const [key, member] of Object.entries(value)) {
    const child = into.children.get(key) ?? emptyStats([...into.path, key]);
    into.children.set(key, child);
    const alternateName = into.children.get(alternateNameOf(key));
    if (alternateName) [alternateName.hasTwin, child.hasTwin] = [true, true];
    record(child, member);
  }
}

/** Every path of a document, with its type, count and a sample value. */
export function dataBuffer(document: Json): BufferEntry[] {
  return entriesOf(collectStats(document));
}

function entriesOf({ path, values, children, isList }: Stats): BufferEntry[] {
  const types = [...new Set(values.map((value) => (value === null ? 'null' : typeof value)))];
  const kinds = types.join(' or ');
  const plain = values.filter((value) => !isContainer(value));
  const sample = plain.find((value) => !isBlank(value)) ?? plain[0];
  const entry: BufferEntry = {
    path: joinPath(path),
    type: isList ? `list${kinds && ` of ${kinds}`}` : kinds,
    count: values.length,
    ...(sample !== undefined && { sample }),
  };
  return [entry, ...[...children.values()].flatMap(entriesOf)];
}
