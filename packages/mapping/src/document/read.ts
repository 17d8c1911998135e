import type { Json } from '../tables.ts';
import { isListName, isPluralOf, type Segment, toSegments, type ValueTest } from './paths.ts';
import {
  holdsContainers,
  isContainer,
  isEmptyList,
  isObject,
  type JsonObject,
  member,
  soleKey,
  withoutAttributes,
} from './shapes.ts';

/** An item is `undefined` where an element lacks the key, so that `first` stays the first. */
export type List = (Json | undefined)[];

/** What a path is read as: a single value, a list for list steps, or JSON as it stands. */
export type Shape = 'one' | 'list' | 'json';

export type PathReader = (start: Json | undefined) => Json | undefined;

/** The items of `<tags><tag>…</tag></tags>`, where JSON would have had a plain list. */
export function wrappedItems(object: JsonObject, listName: string): Json | undefined {
  const key = soleKey(object);
  if (key === undefined) return undefined;
  const isWrapper =
    isPluralOf(listName, key) || (isListName(listName) && Array.isArray(object[key]));
  return isWrapper ? object[key] : undefined;
}

function namesItems(list: readonly Json[], segment: Segment, isLast: boolean): boolean {
  if (segment.name === '*') return true;
  if (isLast && !list.some(isContainer)) return true;
  if (!segment.namesItem) return false;
  if (!isLast) return !holdsContainers(list, segment);
  return !list.some((item) => isObject(item) && member(item, segment) !== undefined);
}

/** A plain value is its own text, and the one item of its own list. */
function isOwnItem(value: Json, { name }: Segment): boolean {
  return name === '#text' || (name === '*' && !isEmptyList(value));
}

/** Gathers what a path reaches through any number of lists. */
class Collector {
  readonly items: List = [];
  /** Whether the path was there at all, if only as an empty list. */
  isPresent = false;
  private readonly segments: readonly Segment[];
  /** The depth of the element that the path starts in, which is never a list's wrapper. */
  private readonly from: number;

  constructor(segments: readonly Segment[], from: number) {
    this.segments = segments;
    this.from = from;
  }

  gather(value: Json | undefined, depth: number): void {
    const segment = this.segments[depth];
    if (value === undefined) this.items.push(undefined);
    else if (!segment) this.keep(value);
    else if (Array.isArray(value)) this.crossList(value, segment, depth);
    else if (isObject(value)) this.crossObject(value, segment, depth);
    else if (isOwnItem(value, segment)) this.gather(value, depth + 1);
    else if (value === null) this.keep(null);
    else this.items.push(undefined);
  }

  private keep(value: Json): void {
    this.isPresent = true;
    if (!Array.isArray(value)) this.items.push(value);
    else for (const item of value) this.keep(item);
  }

  private crossList(list: readonly Json[], segment: Segment, depth: number): void {
    if (segment.index !== undefined) {
      this.gather(list[segment.index], depth + 1);
      return;
    }
    const isLast = depth === this.segments.length - 1;
    const next = namesItems(list, segment, isLast) ? depth + 1 : depth;
    if (list.length === 0) this.isPresent = true;
    for (const item of list) this.gather(item, next);
  }

  private crossObject(object: JsonObject, segment: Segment, depth: number): void {
    const value = member(object, segment);
    if (value !== undefined) {
      this.gather(value, depth + 1);
      return;
    }
    const listName = depth > this.from ? this.segments[depth - 1]?.name : undefined;
    const wrapped = listName === undefined ? undefined : wrappedItems(object, listName);
    if (wrapped !== undefined) this.crossList([wrapped].flat(), segment, depth);
    else if (segment.name === '*' || segment.name === '0') this.gather(object, depth + 1);
    else this.items.push(undefined);
  }
}

function readSegment(value: Json, segment: Segment): Json | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (!Array.isArray(value)) return member(value, segment);
  return segment.index === undefined ? undefined : value[segment.index];
}

/** Whether an item passes every `[key=value]`. Values are compared as text, exactly. */
export function compileTests(tests: readonly ValueTest[]): (item: Json | undefined) => boolean {
  const checks = tests.map(({ key, value }) => {
    const read = compileReader(toSegments(key), 0, 'one');
    const equals = (actual: Json | undefined): boolean =>
      Array.isArray(actual)
        ? actual.some(equals)
        : actual !== undefined && !isObject(actual) && String(actual ?? '') === value;
    return (item: Json | undefined) => equals(read(item));
  });
  return (item) => checks.every((check) => check(item));
}

/** A list in which nothing passes gives null, so that a value removed in the store clears its field. */
function compileSelection(
  segments: readonly Segment[],
  from: number,
  at: number,
  shape: Shape,
): PathReader {
  const readList = compileReader(segments.slice(0, at), from, 'list');
  const passes = compileTests(segments[at]?.tests ?? []);
  const readRest = compileReader(segments, at + 1, shape);
  const index = segments[at + 1]?.index;
  return (start) => {
    const picked = (readList(start) as Json[] | undefined)?.filter(passes);
    if (picked === undefined) return undefined;
    if (picked.length <= (index ?? 0)) return shape === 'list' ? [] : null;
    return readRest(picked.length === 1 && index === undefined ? picked[0] : picked);
  };
}

/** Makes the reader of `segments`, less the first `from`, which led to the value it is given. */
export function compileReader(
  segments: readonly Segment[],
  from: number,
  shape: Shape,
): PathReader {
  const selector = segments.findIndex(({ tests }, depth) => tests && depth >= from);
  if (selector !== -1) return compileSelection(segments, from, selector, shape);
  const lastName = segments.length > from ? (segments.at(-1)?.name ?? '') : '';
  const arrive = shape === 'list' ? toList : shape === 'one' ? toOne : asItStands;

  function asItStands(value: Json | undefined): Json | undefined {
    return value;
  }

  function toOne(value: Json | undefined): Json | undefined {
    if (!isObject(value)) return value;
    const wrapped = wrappedItems(value, lastName);
    return wrapped === undefined ? withoutAttributes(value) : [wrapped].flat();
  }

  function toList(value: Json | undefined): Json | undefined {
    if (value === undefined || Array.isArray(value)) return value;
    if (isObject(value) && isPluralOf(segments.at(-2)?.name ?? '', lastName)) return [value];
    if (isEmptyList(value)) return [];
    return [(isObject(value) ? wrappedItems(value, lastName) : undefined) ?? value].flat();
  }

  /** The path met something other than an object with the next key. */
  function detour(value: Json, depth: number): Json | undefined {
    if (value === null) return shape === 'list' ? [] : null;
    const gatherer = new Collector(segments, from);
    gatherer.gather(value, depth);
    const { items, isPresent } = gatherer;
    if (!isPresent) return shape === 'list' && isEmptyList(value) ? [] : undefined;
    if (shape === 'list') return items as Json[];
    if (shape === 'one' && items.length <= 1) return withoutAttributes(items[0]);
    return items.filter((item) => item !== undefined);
  }

  return (start) => {
    let value = start;
    for (let depth = from; depth < segments.length && value !== undefined; depth++) {
      const next = readSegment(value, segments[depth] as Segment);
      if (next === undefined) return detour(value, depth);
      value = next;
    }
    return arrive(value);
  };
}
