import type { Path, StepOptions, Value } from '../definition.ts';
import type { Cursor } from '../document/cursor.ts';
import type { List, Shape } from '../document/read.ts';
import { withoutAttributes } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { add, canonicalDecimal, type Decimal } from '../values/decimal.ts';
import { compareNumbers, compareValues } from '../values/order.ts';
import { decimalOf, textOf } from '../values/scalars.ts';
import { isBlank } from '../values/text.ts';
import { type Scope, type Transform, within } from './scope.ts';

type ItemReader<Result> = (item: Json | undefined, cursor: Cursor) => Result;

const ZERO: Decimal = { units: 0n, scale: 0 };

/** A step for a list. Null is a list of no items, and any other single value a list of one. */
function onList(change: (items: List, cursor: Cursor) => List | Json | undefined): Transform {
  return (value, cursor) => {
    if (value === undefined) return undefined;
    const items = Array.isArray(value) ? value : value === null ? [] : [value];
    return change(items, cursor) as Json | undefined;
  };
}

function filled(items: List): NonNullable<Json>[] {
  return items.filter((item): item is NonNullable<Json> => !isBlank(item));
}

function itemAt(index: number, items: List): Json | undefined {
  return items.length === 0 ? null : withoutAttributes(items.at(index));
}

/** Money is what these are for, so they take only numbers: text would put "9,90" above "10,00". */
function extreme(sign: number): Transform {
  return onList((items) => {
    let best: NonNullable<Json> | null = null;
    for (const item of filled(items)) {
      if (best === null || sign * compareNumbers(item, best) > 0) best = item;
    }
    return best;
  });
}

export const LIST_WORDS = {
  first: onList((items) => itemAt(0, items)),
  last: onList((items) => itemAt(-1, items)),
  only: onList((items) => (items.length === 1 ? itemAt(0, items) : null)),
  min: extreme(-1),
  max: extreme(1),
  sum: onList((items) =>
    canonicalDecimal(filled(items).reduce<Decimal>((sum, item) => add(sum, decimalOf(item)), ZERO)),
  ),
  count: onList((items) => items.length),
  list: onList((items) => items),
};

export function join({ join: separator }: StepOptions['join']): Transform {
  return onList((items) => filled(items).map(textOf).join(separator));
}

function itemScope(scope: Scope): Scope {
  return { ...scope, inItem: true, onValue: false };
}

function onItem<Result>(run: (cursor: Cursor) => Result): ItemReader<Result> {
  return (item, cursor) => {
    const outer = cursor.item;
    cursor.item = item;
    const result = run(cursor);
    cursor.item = outer;
    return result;
  };
}

function readItem(value: Path | Value, shape: Shape, scope: Scope): ItemReader<Json | undefined> {
  return onItem(scope.compileValue(value, shape, itemScope(scope)));
}

export function where(step: StepOptions['where'], scope: Scope): Transform {
  const passes = onItem(scope.compileCondition(step.where, itemScope(scope)));
  return onList((items, cursor) => items.filter((item) => passes(item, cursor)));
}

/** Stable, and an item that lacks the value comes last in either direction. */
export function sortBy(step: StepOptions['sortBy'], scope: Scope): Transform {
  const keys = [step.sortBy].flat().map((path) => ({
    sign: path.startsWith('-') ? -1 : 1,
    read: readItem(path.replace(/^-/, ''), 'one', scope),
  }));
  return onList((items, cursor) =>
    items.toSorted((a, b) => {
      for (const { sign, read } of keys) {
        const [left, right] = [read(a, cursor) ?? '', read(b, cursor) ?? ''];
        const blanks = Number(isBlank(left)) - Number(isBlank(right));
        const order = blanks || sign * compareValues(left, right);
        if (order !== 0) return order;
      }
      return 0;
    }),
  );
}

export function pick(step: StepOptions['pick'], scope: Scope): Transform {
  const read = readItem(step.pick, 'json', scope);
  return onList((items, cursor) => items.map((item) => read(item, cursor)));
}

export function setKey(object: Record<string, Json>, key: string, value: Json): void {
  // Assigning `__proto__` would change the object's prototype and lose the value.
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, configurable: true });
}

export function pickObject(step: StepOptions['pickObject'], scope: Scope): Transform {
  const members = Object.entries(step.pickObject).map(([key, value]) => ({
    key,
    read: readItem(value, 'json', within(scope, key)),
  }));
  return onList((items, cursor) =>
    items.map((item) => {
      const object: Record<string, Json> = {};
      for (const { key, read } of members) {
        const value = read(item, cursor);
        if (value !== undefined) setKey(object, key, value);
      }
      return object;
    }),
  );
}

export function toObject(step: StepOptions['toObject'], scope: Scope): Transform {
  const readName = readItem(step.toObject.name, 'one', within(scope, 'name'));
  const readValue = readItem(step.toObject.value, 'json', within(scope, 'value'));
  return onList((items, cursor) => {
    const object: Record<string, Json> = {};
    let repeated: Map<string, Json[]> | undefined;
    for (const item of items) {
      const name = textOf(readName(item, cursor) ?? '');
      const value = readValue(item, cursor) ?? null;
      if (!Object.hasOwn(object, name)) {
        setKey(object, name, value);
        continue;
      }
      repeated ??= new Map();
      const values = repeated.get(name) ?? [object[name] ?? null];
      values.push(value);
      repeated.set(name, values);
      setKey(object, name, values);
    }
    return object;
  });
}

/** Drops the gaps that kept the items in their places while the steps ran. */
export const withoutGaps: Transform = (value) =>
  Array.isArray(value) && (value as List).includes(undefined)
    ? value.filter((item) => item !== undefined)
    : value;
