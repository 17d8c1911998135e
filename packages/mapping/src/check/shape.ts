import type { z } from 'zod';
import type { MappingRow, TableExtension } from '../definition.ts';
import { isObject, type JsonObject } from '../document/shapes.ts';
import type { Json } from '../tables.ts';
import { isBlank } from '../values/text.ts';
import { show } from '../values/value-error.ts';
import type { Site } from './findings.ts';
import { parseAt } from './issues.ts';
import { EXTENSION_SCHEMA, REMOVE_SCHEMA, ROW_SCHEMAS, ROW_TYPES, TABLE_SCHEMA } from './schema.ts';
import { suggestChoice } from './spelling.ts';

export type TableDeclaration = z.infer<typeof TABLE_SCHEMA> | TableExtension;

export interface Located<Content> {
  readonly content: Content;
  readonly site: Site;
}

/** The parts of a definition that have the right form. The others have been reported. */
export interface Parsed {
  readonly tables: readonly Located<TableDeclaration>[];
  /** In sequence order, so that nothing after this depends on the order in the file. */
  readonly rows: readonly Located<MappingRow>[];
  readonly hasBadTables: boolean;
  /** The sequences of the extended rows that it drops. */
  readonly removed: readonly Located<number>[];
}

const TOP_KEYS = ['extends', 'remove', 'tables', 'mappings', '$schema'];
const NUMBER_KEYS = new Set(['sequence', 'parentSequence', 'no', 'length', 'scale']);

export function checkShape(content: unknown, site: Site): Parsed {
  if (!isObject(content)) {
    site.error('A mapping must have a "mappings" key, which holds the list of rows.');
    return { tables: [], rows: [], hasBadTables: false, removed: [] };
  }
  for (const key of Object.keys(content).filter((each) => !TOP_KEYS.includes(each))) {
    site.at(key).error(`Unknown key ${show(key)}. ${suggestChoice(key, TOP_KEYS)}`);
  }
  const tables = listAt(content.tables ?? [], 'tables', site).map(checkTable);
  const isExtension = content.extends !== undefined;
  const written = isExtension ? (content.mappings ?? []) : content.mappings;
  const rows = listAt(written, 'mappings', site).map(checkRow);
  const removed = parseAt(REMOVE_SCHEMA, content, site)?.remove ?? [];
  if (removed.length > 0 && !isExtension) {
    site.at('remove').error('"remove" drops rows of another mapping. Name it under "extends".');
  }
  return {
    tables: tables.filter((table) => table !== undefined),
    rows: checkSequences(rows.filter((row) => row !== undefined)),
    hasBadTables: tables.includes(undefined),
    removed: isExtension
      ? removed.map((sequence, index) => ({ content: sequence, site: site.at('remove', index) }))
      : [],
  };
}

function listAt(list: Json | undefined, key: string, site: Site): Located<Json>[] {
  if (Array.isArray(list)) {
    return list.map((content, index) => ({ content, site: site.at(key, index) }));
  }
  site.at(key).error(`"${key}" must be a list, with a dash before each entry.`);
  return [];
}

function checkTable({ content, site }: Located<Json>): Located<TableDeclaration> | undefined {
  const isExtension = isObject(content) && 'extends' in content;
  const table = parseAt<TableDeclaration>(
    isExtension ? EXTENSION_SCHEMA : TABLE_SCHEMA,
    isObject(content) ? tidyTable(content) : content,
    site,
  );
  return table && { content: table, site };
}

/** A spreadsheet's export quotes its numbers, and leaves an empty cell as blank or null. */
function withNumbers(entry: JsonObject): JsonObject {
  const entries = Object.entries(entry).flatMap(([key, value]) => {
    if (key === 'description' && isBlank(value) && value !== '') return [];
    if (!NUMBER_KEYS.has(key)) return [[key, value]];
    if (isBlank(value)) return [];
    return [[key, typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value]];
  });
  return Object.fromEntries(entries);
}

function tidyTable(table: JsonObject): JsonObject {
  if (!Array.isArray(table.fields)) return withNumbers(table);
  const fields = table.fields.map((field) =>
    isObject(field) && typeof field.type === 'string'
      ? { ...withNumbers(field), type: field.type.trim().toLowerCase() }
      : field,
  );
  return { ...withNumbers(table), fields };
}

function checkRow({ content, site: place }: Located<Json>): Located<MappingRow> | undefined {
  if (!isObject(content)) {
    return place.error(`A row must have keys such as sequence and type, not be ${show(content)}.`);
  }
  const keys = withNumbers(content);
  const site = place.inRow(typeof keys.sequence === 'number' ? keys.sequence : undefined);
  const written = typeof content.type === 'string' ? content.type : '';
  const folded = written.replace(/[\s_-]/g, '').toLowerCase();
  const type = ROW_TYPES.find((each) => each.toLowerCase() === folded);
  if (!type) {
    const fault = written ? `Unknown type ${show(written)}.` : 'The row has no type.';
    return site.at('type').error(`${fault} ${suggestChoice(written, ROW_TYPES)}`);
  }
  const row = parseAt<MappingRow>(ROW_SCHEMAS[type], { ...keys, type }, site);
  return row && { content: row, site };
}

function checkSequences(rows: Located<MappingRow>[]): Located<MappingRow>[] {
  const taken = new Set<number>();
  for (const { content, site } of rows) {
    if (taken.has(content.sequence)) {
      site.at('sequence').error('This sequence is repeated. Give each row a number of its own.');
    } else if (content.sequence === 0) {
      site
        .at('sequence')
        .warn('A row with sequence 0 runs, but no row can name it as parent. Number it from 1 up.');
    }
    taken.add(content.sequence);
  }
  return rows.toSorted((a, b) => a.content.sequence - b.content.sequence);
}
