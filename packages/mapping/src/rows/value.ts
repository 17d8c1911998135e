import type { Path, Value } from '../definition.ts';
import { toSource } from '../document/cursor.ts';
import {
  isAbsolute,
  isPluralOf,
  resolvePath,
  type Segment,
  sharedDepth,
  splitPath,
  toSegments,
} from '../document/paths.ts';
import { compileReader, type PathReader, type Shape } from '../document/read.ts';
import { isObject } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { isBlank } from '../values/text.ts';
import { type Evaluate, type Scope, within } from './scope.ts';
import { compileSteps, shapeBefore } from './steps.ts';
import { compileTemplate } from './template.ts';

const ORIGINS = [
  'source',
  'firstOf',
  'value',
  'parameter',
  'position',
  'template',
  'test',
] as const;

/** Neither absent, null, blank nor an empty list. */
export function isUsable(value: Json | undefined): value is NonNullable<Json> {
  return Array.isArray(value) ? value.length > 0 : !isBlank(value);
}

/** `shape` is what the caller wants. The value's own steps may need it read as another. */
export function compileValue(value: Path | Value, shape: Shape, scope: Scope): Evaluate {
  if (typeof value === 'string') return compilePath(value, shape, scope);
  const steps = [value.transform ?? []].flat();
  const origin = compileOrigin(value, shapeBefore(steps, shape), scope);
  return refine(origin, value, scope);
}

/** Each alternative of a `firstOf` as a value of its own, with the row's transforms and filter. */
export function compileAlternatives(value: Value, scope: Scope): Evaluate[] {
  if (!value.firstOf) return [compileValue(value, 'one', scope)];
  checkOrigins(value, scope);
  const shape = shapeBefore([value.transform ?? []].flat(), 'one');
  return value.firstOf.map((alternative, index, all) => {
    const origin = compileValue(alternative, shape, within(scope, 'firstOf', index));
    return refine(
      origin,
      index === all.length - 1 ? value : { ...value, default: undefined },
      scope,
    );
  });
}

/** Adds a value's transforms, default and filter, and no call for those that it lacks. */
function refine(origin: Evaluate, value: Value, scope: Scope): Evaluate {
  const transforms = compileSteps(value, scope);
  const transformed: Evaluate =
    transforms.length === 0
      ? origin
      : (cursor) => {
          let result = origin(cursor);
          // Steps read other paths too, but a message should name the value's own.
          const from = cursor.origin;
          for (const transform of transforms) {
            result = transform(result, cursor);
            cursor.origin = from;
          }
          return result;
        };

  const fallback = value.default;
  const defaulted: Evaluate =
    fallback === undefined
      ? transformed
      : (cursor) => {
          const result = transformed(cursor);
          if (isUsable(result)) return result;
          cursor.origin = 'default';
          return fallback;
        };

  if (!value.filter) return defaulted;
  const passes = scope.compileCondition(value.filter, within(scope, 'filter'));
  return (cursor) => (passes(cursor) ? defaulted(cursor) : undefined);
}

function checkOrigins(value: Value, { site }: Scope): void {
  const stated = ORIGINS.filter((key) => value[key] !== undefined);
  if (stated.length > 1) {
    site.error(
      `A value has one origin, but this has ${stated.join(' and ')}. ` +
        'Keep one, or list them under firstOf.',
    );
  } else if (stated.length === 0 && value.default === undefined) {
    site.error(`The value has no origin. Add one of: ${ORIGINS.join(', ')}.`);
  }
}

function compileOrigin(value: Value, shape: Shape, scope: Scope): Evaluate {
  checkOrigins(value, scope);
  if (value.source !== undefined) return compilePath(value.source, shape, within(scope, 'source'));
  if (value.firstOf) {
    return firstUsable(
      value.firstOf.map((each, index) =>
        compileValue(each, shape, within(scope, 'firstOf', index)),
      ),
    );
  }
  if (value.template !== undefined) {
    return compileTemplate(value.template, within(scope, 'template'));
  }
  if (value.test) return scope.compileCondition(value.test, within(scope, 'test'));
  if (value.parameter !== undefined) return compileParameter(value.parameter, scope);
  if (value.position) {
    const { start = 1, step = 1 } = value.position === true ? {} : value.position;
    scope.usage.numbered.push(scope.nodePath);
    return described('position', (cursor) => start + cursor.index * step);
  }
  const constant = value.value;
  return described('static value', () => constant);
}

function described(origin: string, evaluate: Evaluate): Evaluate {
  return (cursor) => {
    cursor.origin = origin;
    return evaluate(cursor);
  };
}

function compileParameter(name: string, { usage }: Scope): Evaluate {
  usage.parameters.add(name);
  return described(`parameter ${name}`, ({ options: { parameters } }) =>
    parameters && Object.hasOwn(parameters, name) ? parameters[name] : undefined,
  );
}

/** With none usable, returns the first that is not absent, so that all nulls still clear a field. */
function firstUsable(alternatives: readonly Evaluate[]): Evaluate {
  return (cursor) => {
    let present: Json | undefined;
    for (const alternative of alternatives) {
      const value = alternative(cursor);
      if (isUsable(value)) return value;
      if (present === undefined) present = value;
    }
    return present;
  };
}

function compilePath(path: Path, shape: Shape, scope: Scope): Evaluate {
  if (scope.onValue && path.trim() === '.') return (cursor) => cursor.value;
  if (scope.inItem && !isAbsolute(path)) return compileItemPath(path, shape, scope);

  const { nodePath, site, usage } = scope;
  const names = resolvePath(path, nodePath);
  usage.reads.push({ path: names, nodePath, site });
  const depth = startingDepth(names, nodePath, shape);
  const source = toSource(names, depth);
  const segments = toSegments(names);
  const read = compileReader(segments, depth, shape);
  const key = plainKey(segments.slice(depth), shape);
  return (cursor) => {
    cursor.origin = source;
    return readFrom(cursor.stack[depth], key, read);
  };
}

/** The walk is at one item of each list above it, so a path to such a list starts at its owner. */
function startingDepth(
  names: readonly string[],
  nodePath: readonly string[],
  shape: Shape,
): number {
  const depth = sharedDepth(names, nodePath);
  const isAbove = depth === names.length && depth < nodePath.length && depth > 0;
  const isList = nodePath[depth] === '*' || isPluralOf(names.at(-1) ?? '', nodePath[depth] ?? '');
  return shape === 'list' && isAbove && isList ? depth - 1 : depth;
}

function compileItemPath(path: Path, shape: Shape, scope: Scope): Evaluate {
  const { listPath, nodePath, site, usage } = scope;
  if (splitPath(path).includes('..')) {
    site.error(`Inside a list step, "${path}" cannot leave the item. Write the whole path.`);
  }
  const names = resolvePath(path, []);
  if (listPath) usage.reads.push({ path: [...listPath, ...names], nodePath, site });
  const segments = toSegments(names);
  const read = compileReader(segments, 0, shape);
  const key = plainKey(segments, shape);
  return (cursor) => readFrom(cursor.item, key, read);
}

/** Most paths are one key that holds a plain value, and so need none of the rules for lists. */
function plainKey([segment, ...others]: readonly Segment[], shape: Shape): string | undefined {
  return shape === 'list' || others.length > 0 || segment?.isInherited ? undefined : segment?.name;
}

function readFrom(
  start: Json | undefined,
  key: string | undefined,
  read: PathReader,
): Json | undefined {
  if (key !== undefined && isObject(start)) {
    const value = start[key];
    if (value === null || (value !== undefined && typeof value !== 'object')) return value;
  }
  return read(start);
}
