import type { Cursor } from './document/cursor.ts';
import { createIsolator } from './document/isolate.ts';
import { isObject } from './document/shapes.ts';
import type { Unit } from './records.ts';
import type { Group } from './rows/groups.ts';
import type { Json } from './tables.ts';
import { emptyUnit, UnitBuilder } from './unit-builder.ts';

/**
 * Applies a mapping's top-level groups to one document. `take` gets each unit, and its element
 * unless it is of something that stood in the path's way.
 */
export function runGroups<Result>(
  groups: readonly Group[],
  document: Json,
  cursor: Cursor,
  take: (unit: Unit, element: Json | undefined) => Result,
): Result[] {
  const results: Result[] = [];
  const places: string[] = [];
  const isolate = createIsolator(document, places);
  const firstIndex = cursor.options.firstIndex ?? 0;

  for (const group of groups) {
    let count = 0;
    const addUnit = (value: Json, place: string, isMisplaced: boolean): void => {
      const unit = emptyUnit(place || '/', firstIndex + count++, () => isolate(place));
      const builder = new UnitBuilder(unit, cursor);
      if (isMisplaced) builder.addStray(group, value, place);
      else builder.addElement(group, value, unit.index);
      places.push(place);
      if (unit.records.length === 0 && unit.problems.length === 0) return;
      results.push(take(unit, isMisplaced ? undefined : value));
    };
    group.walker.walk({
      cursor,
      element: (value) => addUnit(value, cursor.places[group.path.length] ?? '', false),
      blocked: (value, place) => addUnit(value, place, true),
      absent: () => {},
    });
  }
  return results;
}

/** Maps a unit again with another group on the same path, which reads nothing outside the element. */
export function runAgain(
  group: Group,
  { path, index, isolate }: Unit,
  element: Json,
  cursor: Cursor,
): Unit {
  cursor.stack[group.path.length] = element;
  cursor.places[group.path.length] = path === '/' ? '' : path;
  const unit = emptyUnit(path, index, isolate);
  new UnitBuilder(unit, cursor).addElement(group, element, index);
  return unit;
}

/** Whether a group's list is in the document, with or without elements. */
export function isListed(group: Group, cursor: Cursor): boolean {
  let hasElements = false;
  let isMissing = false;
  const miss = (): void => {
    isMissing = true;
  };
  const element = (value: Json): void => {
    if (isObject(value) || group.takesScalars) hasElements = true;
    else miss();
  };
  group.walker.walk({ cursor, element, absent: miss, blocked: miss });
  return hasElements || !isMissing;
}
