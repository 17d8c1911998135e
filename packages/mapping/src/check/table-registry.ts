import type { Reference, TableExtension } from '../definition.ts';
import type { Field, Table } from '../tables.ts';
import { show } from '../values/value-error.ts';
import type { Site } from './findings.ts';
import type { Located, Parsed, TableDeclaration } from './shape.ts';
import { suggestChoice } from './spelling.ts';

interface Named {
  readonly no: number;
  readonly name: string;
}

export interface Target {
  readonly table: Table;
  readonly field: Field;
}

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
  private readonly fieldSites = new Map<Field, Site>();

  constructor(
    builtIn: readonly Table[],
    { tables, hasBadTables }: Parsed,
    optional: readonly Table[] = [],
  ) {
    this.tables = [...builtIn];
    this.hasBadTables = hasBadTables;
    for (const { content, site } of tables) {
      if (!('extends' in content)) this.declare({ content, site });
    }
    this.tables.push(...optional.filter(({ no, name }) => !this.find(no) && !this.find(name)));
    for (const { content, site } of tables) {
      if ('extends' in content) this.extend({ content, site });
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
    if (this.ownNumbers.has(content.no)) {
      site.at('no').error(`Table ${content.no} is declared twice. Give each its own number.`);
    }
    this.tables = this.tables.filter(({ no }) => no !== content.no);
    const namesake = find(this.tables, content.name);
    if (namesake) {
      site
        .at('name')
        .error(`${label(namesake)} has this name. Rename the table, or use that number.`);
    }
    const table = { ...content, key: [], fields: this.addFields([], content.fields, site) };
    const key = content.key.flatMap((each) => fieldOf(table, each, site.at('key')) ?? []);
    if (new Set(key).size < key.length) site.at('key').error('The key names a field twice.');
    if (key.some(({ type }) => type === 'json')) {
      site.at('key').error('A json field cannot be part of a key.');
    }
    this.tables.push({ ...table, key: key.map(({ name }) => name) });
    this.ownNumbers.add(content.no);
  }

  private extend({ content, site }: Located<TableExtension>): void {
    const table = this.table(content.extends, site.at('extends'));
    if (!table) return;
    const fields = this.addFields(table.fields, content.fields, site);
    this.tables = this.tables.map((each) => (each === table ? { ...table, fields } : each));
    this.ownNumbers.add(table.no);
  }

  private addFields(existing: readonly Field[], added: readonly Field[], tableSite: Site): Field[] {
    const fields = [...existing];
    for (const [index, field] of added.entries()) {
      const site = tableSite.at('fields', index);
      const clash = find(fields, field.no) ?? find(fields, field.name);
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
      fields.push(field);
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

function isTextual({ type }: Field): boolean {
  return type === 'code' || type === 'text';
}
