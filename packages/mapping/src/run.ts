import type { Cursor } from './document/cursor.ts';
import { createIsolator } from './document/isolate.ts';
import { isObject } from './document/shapes.ts';
import type { MappedRecord, Problem, RecordNode, Relation, Unit } from './records.ts';
import { type Draft, problemAt } from './rows/fields.ts';
import type { Group, Link, Member } from './rows/groups.ts';
import type { Maker } from './rows/node.ts';
import type { Json, Row } from './tables.ts';
import { isBlank } from './values/text.ts';
import { show } from './values/value-error.ts';

/** A unit, and what it was made from. */
export interface Found {
  readonly unit: Unit;
  readonly element: Json;
  /** Set if this is no element, but stood in the path's way. */
  readonly isStray: boolean;
}

/** Applies a mapping's top-level groups to one document. */
export function runGroups(groups: readonly Group[], document: Json, cursor: Cursor): Found[] {
  const found: Found[] = [];
  const places: string[] = [];
  const isolate = createIsolator(document, places);
  const firstIndex = cursor.options.firstIndex ?? 0;

  for (const group of groups) {
    let count = 0;
    const addUnit = (element: Json, place: string, isStray: boolean): void => {
      const index = firstIndex + count++;
      const builder = new UnitBuilder(cursor);
      if (isStray) builder.addStray(group, element, place);
      else builder.addElement(group, element, index);
      places.push(place);
      if (builder.records.length === 0 && builder.problems.length === 0) return;
      const unit = builder.toUnit({ path: place || '/', index, isolate: () => isolate(place) });
      found.push({ unit, element, isStray });
    };
    group.walker.walk({
      cursor,
      element: (value) => addUnit(value, cursor.places[group.path.length] ?? '', false),
      blocked: (value, place) => addUnit(value, place, true),
      absent: () => {},
    });
  }
  return found;
}

/** Makes a unit anew by another group on the same path, which reads nothing outside the element. */
export function runAgain(group: Group, { unit, element, isStray }: Found, cursor: Cursor): Unit {
  if (isStray) return unit;
  cursor.trail[group.path.length] = element;
  cursor.places[group.path.length] = unit.path === '/' ? '' : unit.path;
  const builder = new UnitBuilder(cursor);
  builder.addElement(group, element, unit.index);
  return builder.toUnit(unit);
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

/** Gathers the records and problems of one top-level element. */
class UnitBuilder {
  readonly records: MappedRecord[] = [];
  readonly problems: Problem[] = [];
  readonly unlisted: RecordNode[] = [];
  /** By slot, the record that each RecordNode made from the element that the walk is in. */
  private readonly made: (MappedRecord | undefined)[] = [];
  /** By slot, whether that element passed the filters of the RecordNode and its parents. */
  private readonly wanted: boolean[] = [];
  private readonly cursor: Cursor;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  toUnit({ path, index, isolate }: Pick<Unit, 'path' | 'index' | 'isolate'>): Unit {
    const { records, problems, unlisted } = this;
    return { path, index, records, problems, unlisted, isolate };
  }

  addElement(group: Group, element: Json, index: number): void {
    const depth = group.path.length;
    const place = this.cursor.places[depth] || '/';
    if (!isObject(element) && !(group.takesScalars && element !== null)) {
      this.addStray(group, element, place);
      return;
    }
    this.cursor.index = index;
    for (const maker of group.makers) this.wanted[maker.slot] = this.isWanted(maker, depth);
    for (const member of group.members) {
      const { slot } = member.maker;
      this.made[slot] = this.wanted[slot] ? this.addRecord(member, place) : undefined;
    }
    for (const child of group.children) this.addChildren(child);
  }

  addStray({ source, members }: Group, value: Json, path: string): void {
    this.problems.push({
      path: path || '/',
      source,
      sequence: members[0]?.maker.node.sequence,
      value,
      reason:
        `${show(value)} is not an object, so it makes no record. ` +
        "Correct it at its source, or check the row's path.",
    });
  }

  private addChildren(group: Group): void {
    const depth = group.path.length;
    const waiting = group.members.filter(
      ({ maker: { parent } }) =>
        parent && parent.branch.path.length < depth && this.made[parent.slot],
    );
    if (waiting.length === 0) return;
    let index = 0;
    group.walker.walk({
      cursor: this.cursor,
      element: (value) => this.addElement(group, value, index++),
      blocked: (value, place) => this.addStray(group, value, place),
      absent: () => {
        for (const node of waiting.flatMap(({ family }) => family)) {
          if (!this.unlisted.includes(node)) this.unlisted.push(node);
        }
      },
    });
  }

  private isWanted({ parent, filter, node }: Maker, depth: number): boolean {
    if (parent && !this.wanted[parent.slot]) return false;
    try {
      return filter ? filter(this.cursor) : true;
    } catch (error) {
      this.problems.push(problemAt(this.cursor, depth, node.sequence, error));
      return false;
    }
  }

  private addRecord({ maker, links, missingKeys }: Member, path: string): MappedRecord {
    const { node } = maker;
    // Adding keys to a spread copy gives each row a hidden class of its own, which is far slower.
    const values: Row = {};
    for (const { name, value } of maker.provided) values[name] = value;
    const relations: Relation[] = [];
    const origins = this.cursor.options.explain ? [] : undefined;
    const record: MappedRecord & Draft = { node, path, values, relations, candidates: [], origins };

    for (const link of links) {
      const related = this.relatedBy(link);
      const { field, sourceField } = link;
      const value = related ? related.values[sourceField] : null;
      if (related) relations.push({ field, record: related, sourceField });
      if (value !== undefined) values[field] = value;
      // An undefined value is yet to be assigned, or its own record has the problem.
      if (link.isKey && value !== undefined && isBlank(value)) {
        this.addKeyProblem(
          record,
          field,
          'the record that it relates to was filtered out or is blank there',
        );
      }
    }
    for (const field of missingKeys) this.addKeyProblem(record, field, 'no row fills it');
    for (const fill of maker.fills) fill(this.cursor, record, this.problems);
    this.records.push(record);
    return record;
  }

  private relatedBy({ slots }: Link): MappedRecord | undefined {
    for (const slot of slots) {
      if (this.made[slot]) return this.made[slot];
    }
    return undefined;
  }

  private addKeyProblem({ node, path }: MappedRecord, field: string, cause: string): void {
    this.problems.push({
      path,
      source: node.source,
      sequence: node.sequence,
      reason: `The key field ${node.table.name}.${field} has no value: ${cause}. Add an Element for it.`,
    });
  }
}
