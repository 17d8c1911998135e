import type { Cursor } from './document/cursor.ts';
import { isObject } from './document/shapes.ts';
import type { MappedRecord, Problem, RecordNode, Unit } from './records.ts';
import { type OpenRecord, problemAt } from './rows/fields.ts';
import type { Group, Link, Member } from './rows/groups.ts';
import type { Factory } from './rows/node.ts';
import type { Json } from './tables.ts';
import { isBlank } from './values/text.ts';
import { show } from './values/value-error.ts';

interface OpenUnit extends Unit {
  readonly records: MappedRecord[];
  readonly problems: Problem[];
  readonly unlisted: RecordNode[];
}

export function emptyUnit(path: string, index: number, isolate: () => Json): OpenUnit {
  return { path, index, isolate, records: [], problems: [], unlisted: [] };
}

/** Gathers the records and problems of one top-level element. */
export class UnitBuilder {
  /** By slot, the record that each RecordNode made from the element that the walk is in. */
  private readonly made: (MappedRecord | undefined)[] = [];
  /** By slot, whether that element passed the filters of the RecordNode and its parents. */
  private readonly wanted: boolean[] = [];

  constructor(
    private readonly unit: OpenUnit,
    private readonly cursor: Cursor,
  ) {}

  addElement(group: Group, element: Json, index: number): void {
    const depth = group.path.length;
    const place = this.cursor.places[depth] || '/';
    if (!isObject(element) && !(group.takesScalars && element !== null)) {
      this.addStray(group, element, place);
      return;
    }
    this.cursor.index = index;
    for (const factory of group.factories)
      this.wanted[factory.slot] = this.isWanted(factory, depth);
    for (const member of group.members) {
      const { slot } = member.factory;
      this.made[slot] = this.wanted[slot] ? this.addRecord(member, place) : undefined;
    }
    for (const child of group.children) this.addChildren(child);
  }

  addStray({ source, members }: Group, value: Json, path: string): void {
    this.unit.problems.push({
      path: path || '/',
      source,
      sequence: members[0]?.factory.node.sequence,
      value,
      reason:
        `${show(value)} is not an object, so it makes no record. ` +
        "Correct it at its source, or check the row's path.",
    });
  }

  private addChildren(group: Group): void {
    const depth = group.path.length;
    const isWaiting = ({ factory: { parent } }: Member) =>
      parent && parent.branch.path.length < depth && this.made[parent.slot];
    if (!group.members.some(isWaiting)) return;
    let index = 0;
    group.walker.walk({
      cursor: this.cursor,
      element: (value) => this.addElement(group, value, index++),
      blocked: (value, place) => this.addStray(group, value, place),
      absent: () => {
        for (const node of group.members.filter(isWaiting).flatMap(({ family }) => family)) {
          if (!this.unit.unlisted.includes(node)) this.unit.unlisted.push(node);
        }
      },
    });
  }

  private isWanted({ parent, filter, node }: Factory, depth: number): boolean {
    if (parent && !this.wanted[parent.slot]) return false;
    try {
      return filter ? filter(this.cursor) : true;
    } catch (error) {
      this.unit.problems.push(problemAt(this.cursor, depth, node, error));
      return false;
    }
  }

  private addRecord({ factory, links, missingKeys }: Member, path: string): MappedRecord {
    const record: OpenRecord = {
      node: factory.node,
      path,
      values: {},
      relations: [],
      candidates: [],
      origins: this.cursor.options.explain ? [] : undefined,
    };
    const { values, relations } = record;
    // Adding keys to a spread copy gives each row a hidden class of its own, which is far slower.
    for (const { name, value } of factory.provided) values[name] = value;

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
    for (const fill of factory.fills) fill(this.cursor, record, this.unit.problems);
    this.unit.records.push(record);
    return record;
  }

  private relatedBy({ slots }: Link): MappedRecord | undefined {
    for (const slot of slots) {
      if (this.made[slot]) return this.made[slot];
    }
    return undefined;
  }

  private addKeyProblem({ node, path }: MappedRecord, field: string, cause: string): void {
    this.unit.problems.push({
      path,
      source: node.source,
      sequence: node.sequence,
      reason: `The key field ${node.table.name}.${field} has no value: ${cause}. Add an Element for it.`,
    });
  }
}
