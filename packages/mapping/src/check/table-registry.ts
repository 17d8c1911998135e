import type { FieldDefinition, Reference, TableExtension } from '../definition.ts';
import type { CompileOptions } from '../records.ts';
import type { Field, Table } from '../tables.ts';
import { show } from '../values/value-error.ts';
import type { Site } from './findings.ts';
import type { Located, Parsed, TableDeclaration } from './shape.ts';
import { didYouMean, suggestChoice } from './spelling.ts';

interface Named {
  readonly no: number;
  readonly name: string;
}

export interface Target {
  readonly table: Table;
  readonly field: Field;
}

/** Where Business Central's range for customers' fields starts. */
const FIRST_ADDED_NO = 50000;

function find<Entry extends Named>(entries: readonly Entry[], key: Reference): Entry | undefined {
  const wanted = String(key).trim().toLowerCase();
  return entries.find(({ no, name }) => String(no) === wanted || name.toLowerCase() === wanted);
}

function suggestNamed(key: Reference, entries: readonly Named[]): string {
  if (entries.length === 0) return 'Declare it under "tables".';
  const names = entries.map(({ name }) => name);
  return suggestChoice(String(key), names, entries.map(label));
}

export function label({ no, name }: Named): string {
  return `${name} (${no})`;
}

export function fieldOf(table: Table, key: Reference, site: Site): Field | undefined {
  return (
    find(table.fields, key) ??
    site.error(`Unknown field ${show(key)} in ${label(table)}. ${suggestNamed(key, table.fields)}`)
  );
}

/** The built-in tables with a mapping's declarations applied to them. */
export class Registry {
  private tables: Table[];
  private readonly hasBadTables: boolean;
  private readonly ownNumbers = new Set<number>();
  private readonly declaredNumbers = new Set<number>();
  private readonly fixed: readonly string[];
  private readonly fieldSites = new Map<Field, Site>();

  constructor(options: CompileOptions, layers: readonly Parsed[]) {
    const declared = layers
      .flatMap(({ tables }) => tables)
      .flatMap(({ content }) => ('extends' in content ? [] : [content]));
    const optional = (options.optionalTables ?? []).filter(
      ({ no, name }) => !find(declared, no) && !find(declared, name),
    );
    this.tables = [...(options.tables ?? []), ...optional];
    this.hasBadTables = layers.some(({ hasBadTables }) => hasBadTables);
    this.fixed = [...Object.keys(options.provided ?? {}), ...(options.fixedTypes ?? [])];
    for (const { tables } of layers) {
      this.declaredNumbers.clear();
      for (const { content, site } of tables) {
        if (!('extends' in content)) this.declare({ content, site });
      }
      for (const { content, site } of tables) {
        if ('extends' in content) this.extend({ content, site });
      }
    }
    this.tables = this.tables.map((table) => ({
      ...table,
      fields: table.fields.map((field) => this.withCheckedRelation(field)),
    }));
  }

  find(key: Reference): Table | undefined {
    return find(this.tables, key);
  }

  /** As `find`, but an unknown table is an error. */
  table(key: Reference, site: Site): Table | undefined {
    const table = this.find(key);
    // This may be the table whose declaration already has an error.
    if (table || this.hasBadTables) return table;
    return site.error(`Unknown table ${show(key)}. ${suggestNamed(key, this.tables)}`);
  }

  /** As `fieldOf`, for a row that may have meant a table of its own by a built-in one's number. */
  field(table: Table, key: Reference, site: Site): Field | undefined {
    const field = find(table.fields, key);
    if (field || this.ownNumbers.has(table.no)) return field ?? fieldOf(table, key, site);
    const names = table.fields.map(({ name }) => name);
    if (didYouMean(String(key), names)) return fieldOf(table, key, site);
    return site.error(
      `Unknown field ${show(key)} in ${label(table)}. ${suggestNamed(key, table.fields)} ` +
        `The table is built in: add the field with "tables: [{ extends: ${table.name}, fields: […] }]", ` +
        'or declare a table of your own under "tables", with a free number such as 50200.',
    );
  }

  /** The tables that the mapping declares or extends. */
  own(): Table[] {
    return this.tables.filter(({ no }) => this.ownNumbers.has(no));
  }

  target({ relation = '' }: Field): Target | undefined {
    const [tableKey = '', fieldKey = ''] = relation.split('.');
    const table = find(this.tables, tableKey);
    const field = table && find(table.fields, fieldKey);
    return field && { table, field };
  }

  relatesTo(table: Table, other: Table): boolean {
    return table.fields.some((field) => this.target(field)?.table === other);
  }

  /** Each after those that it relates to, and otherwise by number. */
  ordered(tables: Iterable<Table>, site: Site): Table[] {
    const waiting = [...new Set(tables)].sort((a, b) => a.no - b.no);
    const ordered: Table[] = [];
    while (waiting.length > 0) {
      const next = waiting.findIndex((table) =>
        waiting.every((other) => other === table || !this.relatesTo(table, other)),
      );
      if (next === -1) {
        const names = waiting.map(label).join(', ');
        site.error(`The relations of ${names} form a cycle, so none can be written first.`);
        return [...ordered, ...waiting];
      }
      ordered.push(...waiting.splice(next, 1));
    }
    return ordered;
  }

  private declare({ content, site }: Located<Exclude<TableDeclaration, TableExtension>>): void {
    if (this.declaredNumbers.has(content.no)) {
      site.at('no').error(`Table ${content.no} is declared twice. Give each its own number.`);
    }
    this.tables = this.tables.filter(({ no }) => no !== content.no);
    const namesake = find(this.tables, content.name);
    if (namesake) {
      site
        .at('name')
        .error(`${label(namesake)} has this name. Rename the table, or use that number.`);
    }
    const table = { ...content, key: [], fields: this.addFields([], content.fields, site, 1) };
    const key = content.key.flatMap((each) => fieldOf(table, each, site.at('key')) ?? []);
    if (new Set(key).size < key.length) site.at('key').error('The key names a field twice.');
    if (key.some(({ type }) => type === 'json')) {
      site.at('key').error('A json field cannot be part of a key.');
    }
    this.tables.push({ ...table, key: key.map(({ name }) => name) });
    this.ownNumbers.add(content.no);
    this.declaredNumbers.add(content.no);
  }

  private extend({ content, site }: Located<TableExtension>): void {
    const table = this.table(content.extends, site.at('extends'));
    if (!table) return;
    const isReplaced = ({ no, name, replaceable }: Field): boolean =>
      replaceable === true &&
      content.fields.some((own) => own.no !== undefined && (own.no === no) !== (own.name === name));
    const kept = table.fields.filter((field) => !isReplaced(field));
    const fields = this.addFields(kept, content.fields, site, FIRST_ADDED_NO);
    this.tables = this.tables.map((each) => (each === table ? { ...table, fields } : each));
    this.ownNumbers.add(table.no);
    for (const [index, before] of kept.entries()) {
      const after = fields[index] as Field;
      if (after !== before) this.checkChange(table, before, after);
    }
  }

  /** The fields that relate to a changed one change with it, as they hold its values. */
  private checkChange(table: Table, before: Field, after: Field): void {
    const isKey = table.key.includes(before.name) || before.relation !== undefined;
    const staysText = isTextual(before) && isTextual(after);
    if (after.type !== before.type && (this.fixed.includes(before.name) || (isKey && !staysText))) {
      const reason = isKey ? 'it identifies rows' : 'the engine writes it';
      this.fieldSites
        .get(after)
        ?.at('type')
        .error(`${table.name}.${before.name} must stay ${before.type}, as ${reason}.`);
    }
    const follow = (field: Field): Field =>
      this.target(field)?.field === after ? retyped(field, after) : field;
    this.tables = this.tables.map((each) => ({ ...each, fields: each.fields.map(follow) }));
  }

  /** One with the name of an existing field, and no other number, takes its place. */
  private addFields(
    existing: readonly Field[],
    added: readonly FieldDefinition[],
    tableSite: Site,
    firstNo: number,
  ): Field[] {
    const fields = [...existing];
    const freeNo = (no = firstNo): number =>
      [...fields, ...added].some((other) => other.no === no) ? freeNo(no + 1) : no;
    for (const [index, written] of added.entries()) {
      const site = tableSite.at('fields', index);
      const namesake = find(existing, written.name);
      const isChange =
        namesake && fields.includes(namesake) && (written.no ?? namesake.no) === namesake.no;
      const field = isChange
        ? retyped(namesake, written)
        : { no: written.no ?? freeNo(), ...withoutNo(written) };
      const clash = !isChange && (find(fields, field.no) ?? find(fields, field.name));
      if (clash) {
        site.error(`Field ${label(field)} repeats the number or name of ${label(clash)}.`);
      }
      if (field.length !== undefined && !isTextual(field)) {
        site.at('length').error(`Only a code or text has a length. Remove it from ${field.name}.`);
      }
      if (field.scale !== undefined && field.type !== 'decimal') {
        site.at('scale').error(`Only a decimal has a scale. Remove it from ${field.name}.`);
      }
      this.fieldSites.set(field, site);
      fields[isChange ? fields.indexOf(namesake) : fields.length] = field;
    }
    return fields;
  }

  /** Rewrites a relation to use names. A built-in one whose table was replaced may be gone. */
  private withCheckedRelation(field: Field): Field {
    if (field.relation === undefined) return field;
    const { relation, ...unrelated } = field;
    const site = this.fieldSites.get(field)?.at('relation');
    const target = this.target(field);
    if (!target) {
      if (site) this.reportRelation(relation, site);
      return unrelated;
    }
    const name = `${target.table.name}.${target.field.name}`;
    if (field.type !== target.field.type && !(isTextual(field) && isTextual(target.field))) {
      site?.error(`${field.name} relates to ${name}. Give it that type: ${target.field.type}.`);
    }
    return { ...field, relation: name };
  }

  private reportRelation(relation: string, site: Site): void {
    const [tableKey = '', fieldKey] = relation.split('.');
    if (fieldKey === undefined) {
      site.error(`The relation ${show(relation)} names no field. Write it as table.field.`);
      return;
    }
    const table = this.table(tableKey, site);
    if (table) fieldOf(table, fieldKey, site);
  }
}

function withoutNo({ no: _, ...field }: FieldDefinition): Omit<Field, 'no'> {
  return field;
}

/** A length or scale that is not stated stays, if the new type has one. */
function retyped(field: Field, change: FieldDefinition): Field {
  const {
    type,
    length = isTextual(change) ? field.length : undefined,
    scale = type === 'decimal' ? field.scale : undefined,
  } = change;
  const { length: _length, scale: _scale, relation = change.relation, ...kept } = field;
  return {
    ...kept,
    type,
    ...(length !== undefined && { length }),
    ...(scale !== undefined && { scale }),
    ...(relation !== undefined && { relation }),
  };
}

function isTextual({ type }: FieldDefinition): boolean {
  return type === 'code' || type === 'text';
}
