import type { Json } from '../tables.ts';
import type { Cursor } from './cursor.ts';
import {
  alternateNameOf,
  isListName,
  isPluralOf,
  joinPath,
  type Segment,
  toSegments,
} from './paths.ts';
import { compileTests, wrappedItems } from './read.ts';
import {
  holdsContainers,
  isContainer,
  isEmptyList,
  isObject,
  type JsonObject,
  member,
  soleKey,
} from './shapes.ts';

export interface Visitor {
  readonly cursor: Cursor;
  /** The cursor is on an element, which need not be an object. */
  element(value: Json): void;
  /** The path is not there, which is not the same as leading to no elements. */
  absent(): void;
  /** Something that is no list or object stands in the path's way. */
  blocked(value: Json, place: string): void;
}

/** Finds the elements at a node's path, in JSON and in XML with no child, one or many. */
export class NodePath {
  private readonly segments: readonly Segment[];
  /** For each segment that is `[key=value]`, its test. */
  private readonly selectors: readonly (((item: Json) => boolean) | undefined)[];
  private readonly from: number;
  private readonly keysRead: ReadonlySet<string>;

  /**
   * The walk starts at depth `from` of the cursor's stack. The keys that the mapping reads in an
   * element tell a lone element from the XML wrapper of a list.
   */
  constructor(names: readonly string[], from: number, keysRead: ReadonlySet<string>) {
    this.segments = toSegments(names);
    this.selectors = this.segments.map(({ tests }) => tests && compileTests(tests));
    this.from = from;
    this.keysRead = keysRead;
  }

  walk(visitor: Visitor): void {
    const { stack, places } = visitor.cursor;
    const [start, place] = [stack[this.from] as Json, places[this.from] as string];
    this.visit(visitor, start, place, this.from);
    stack[this.from] = start;
    places[this.from] = place;
  }

  /** `value` is what the first `depth` segments lead to. */
  private visit(visitor: Visitor, value: Json, place: string, depth: number): void {
    const segment = this.segments[depth];
    if (segment?.tests) this.visitSelected(visitor, value, place, depth);
    else if (Array.isArray(value)) this.visitList(visitor, value, place, depth);
    else if (!segment) this.arrive(visitor, value, place);
    else if (isObject(value)) this.visitObject(visitor, value, place, depth, segment);
    else if (!isEmptyList(value)) visitor.blocked(value, place);
    else if (depth < this.segments.length - 1 || depth === 0) visitor.absent();
  }

  private visitSelected(visitor: Visitor, value: Json, place: string, depth: number): void {
    const listName = depth > this.from ? this.segments[depth - 1]?.name : undefined;
    const wrapped = listName && isObject(value) ? wrappedItems(value, listName) : undefined;
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        this.visitItem(visitor, item, `${place}/${index}`, depth);
      }
    } else if (wrapped !== undefined) {
      const inner = place + joinPath([soleKey(value as JsonObject) as string]);
      this.visitSelected(visitor, wrapped, inner, depth);
    } else if (!isEmptyList(value) || (isObject(value) && this.selectors[depth]?.(value))) {
      this.visitItem(visitor, value, place, depth);
    }
  }

  private visitItem(visitor: Visitor, item: Json, place: string, depth: number): void {
    enter(visitor, item, place, depth);
    if (!this.selectors[depth]?.(item)) return;
    if (depth === this.segments.length - 1) this.emit(visitor, item, place);
    else this.visit(visitor, item, place, depth + 1);
  }

  private visitList(visitor: Visitor, list: Json[], place: string, depth: number): void {
    const segment = this.segments[depth];
    const isKey =
      segment !== undefined &&
      segment.name !== '*' &&
      (segment.followsItem || holdsContainers(list, segment));
    const next = segment && !isKey ? depth + 1 : depth;
    for (let index = 0; index < list.length; index++) {
      const item = list[index] as Json;
      const itemPlace = `${place}/${index}`;
      enter(visitor, item, itemPlace, depth);
      if (next === this.segments.length) this.emit(visitor, item, itemPlace);
      else if (isKey && isObject(item)) this.visitKey(visitor, item, itemPlace, depth, segment);
      else if (isContainer(item)) this.visit(visitor, item, itemPlace, next);
      else visitor.blocked(item, itemPlace);
    }
  }

  /** One of a list's elements, where the segment is a key in them. */
  private visitKey(
    visitor: Visitor,
    item: JsonObject,
    place: string,
    depth: number,
    segment: Segment,
  ): void {
    const value = member(item, segment);
    // A GraphQL edge without its node is a lost record, not an empty list.
    if (!value && segment.name === 'node') visitor.blocked(null, place + segment.suffix);
    else if (value === undefined) visitor.absent();
    else this.visit(visitor, value, place + segment.suffix, depth + 1);
  }

  private visitObject(
    visitor: Visitor,
    object: JsonObject,
    place: string,
    depth: number,
    segment: Segment,
  ): void {
    enter(visitor, object, place, depth);
    const isLast = depth === this.segments.length - 1;
    const value = member(object, segment);
    if (value !== undefined) {
      this.visit(visitor, value, place + segment.suffix, depth + 1);
    } else if (segment.name === '*') {
      this.visitAny(visitor, object, place, depth);
    } else if (isLast && segment.namesItem && depth > this.from && this.isElement(object)) {
      // A list of one that came without its brackets.
      this.emit(visitor, object, place);
    } else if (!isLast || depth === this.from || !isEmptyList(object)) {
      this.visitWrapped(visitor, object, place, depth);
    }
  }

  /** A path may leave out the name of XML's items, as it does for JSON: `/products/variants`. */
  private visitWrapped(visitor: Visitor, object: JsonObject, place: string, depth: number): void {
    const key = soleKey(object);
    if (key !== undefined && depth > this.from && this.isItemName(key, depth)) {
      const items = object[key] as Json;
      const segment = this.segments[depth] as Segment;
      if (holdsContainers([items].flat(), segment)) {
        this.visit(visitor, items, place + joinPath([key]), depth);
        return;
      }
    }
    visitor.absent();
  }

  /** `*` on an object: it is the lone element itself, or else its members are the elements. */
  private visitAny(visitor: Visitor, object: JsonObject, place: string, depth: number): void {
    const next = this.segments[depth + 1];
    if (next ? member(object, next) !== undefined : this.isElement(object, false)) {
      this.visit(visitor, object, place, depth + 1);
      return;
    }
    for (const [key, value] of Object.entries(object)) {
      if (!key.startsWith('@')) this.visit(visitor, value, place + joinPath([key]), depth + 1);
    }
  }

  /** The path has ended at something other than an array. */
  private arrive(visitor: Visitor, value: Json, place: string): void {
    const depth = this.segments.length;
    if (isObject(value) && this.isElement(value)) {
      this.emit(visitor, value, place);
      return;
    }
    const key = isObject(value) ? soleKey(value) : undefined;
    const inner = key === undefined ? undefined : (value as JsonObject)[key];
    if (key !== undefined && inner !== undefined && this.wraps(key, inner, depth)) {
      this.visit(visitor, inner, place + joinPath([key]), depth);
    } else if (!isEmptyList(value)) {
      this.emit(visitor, value, place);
    } else if (depth === 0) {
      visitor.absent();
    }
  }

  /** Whether an object's only key is the name that XML gives to the items of a list. */
  private wraps(key: string, inner: Json, depth: number): boolean {
    if (this.isItemName(key, depth)) return true;
    const first = Array.isArray(inner) ? inner[0] : inner;
    const mayWrap =
      depth === 0 || Array.isArray(inner) || isListName(this.segments[depth - 1]?.name ?? '');
    if (!mayWrap || !isObject(first)) return false;
    return this.isElement(first) || (depth === 0 && isPluralOf(key, soleKey(first) ?? '/'));
  }

  private isItemName(key: string, depth: number): boolean {
    return isPluralOf(this.segments[depth - 1]?.name ?? '', key);
  }

  private isElement(object: JsonObject, byAttribute = true): boolean {
    for (const key of this.keysRead) {
      if (Object.hasOwn(object, key)) return true;
      if (byAttribute && Object.hasOwn(object, alternateNameOf(key))) return true;
    }
    return false;
  }

  private emit(visitor: Visitor, value: Json, place: string): void {
    enter(visitor, value, place, this.segments.length);
    visitor.element(value);
  }
}

function enter({ cursor }: Visitor, value: Json, place: string, depth: number): void {
  cursor.stack[depth] = value;
  cursor.places[depth] = place;
}
