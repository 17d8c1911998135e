// How a batch of changes is stored: by position, without personal values, and compressed.
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { Json, Row } from '@shelfsync/mapping';
import type { StoredTable } from '../stored-table.ts';

/** What happened to one row. */
export interface Change {
  readonly kind: 'created' | 'updated' | 'deleted';
  readonly table: string;
  readonly key: Row;
  /** Empty for a row that was removed. */
  readonly fields: readonly FieldChange[];
}

export interface FieldChange {
  readonly field: string;
  readonly old: Json;
  readonly new: Json;
  /** The field holds personal data, so the feed gives null for both values. */
  readonly personal?: true;
}

/** A row before and after it was written. Either is absent if there was no such row. */
export interface ChangedRow {
  readonly kind: Change['kind'];
  readonly table: StoredTable;
  readonly before: Row | undefined;
  readonly after: Row | undefined;
  /** The fields that differ, if it has both. */
  readonly fields: readonly string[];
}

/** A key that rows are about, such as `item.no` and `A100`: their parent's, or else their own. */
export interface Subject {
  readonly field: string;
  readonly value: Json;
}

/** The values that place a row, and what differs in it. */
interface Entry {
  readonly kind: Change['kind'];
  readonly row: Row;
  readonly fields: [name: string, before: Json, after: Json][];
}

/** Consecutive changes of one table. */
interface Section {
  readonly table: string;
  readonly key: readonly string[];
  readonly fields: readonly string[];
  readonly personal: readonly string[];
  readonly subject: { readonly from: string; readonly field: string } | undefined;
  /** Null stands for the next of the created rows. */
  readonly entries: (Entry | null)[];
  /** Their values, field by field, which compresses better than row by row. */
  readonly created: Json[][];
}

/** Level 4 takes three times as long, and saves a quarter. */
const COMPRESSION = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };

export function packChanges(rows: readonly ChangedRow[]): { packed: string; subjects: string } {
  const sections: Section[] = [];
  const subjects = new Map<string, Set<Json | undefined>>();
  let section: Section | undefined;
  for (const row of rows) {
    if (section?.table !== row.table.name) {
      section = sectionOf(row.table);
      sections.push(section);
    }
    add(section, row);
    if (!section.subject) continue;
    const { from, field } = section.subject;
    const values = subjects.get(field) ?? new Set();
    subjects.set(field, values.add(row.before?.[from]).add(row.after?.[from]));
  }
  const lists = [...subjects].map(([field, all]) => [field, [...all].filter((it) => it != null)]);
  return {
    packed: brotliCompressSync(JSON.stringify(sections), COMPRESSION).toString('base64'),
    subjects: JSON.stringify(Object.fromEntries(lists)),
  };
}

export function unpackChanges(packed: string): { change: Change; subjects: Subject[] }[] {
  const text = brotliDecompressSync(Buffer.from(packed, 'base64')).toString();
  return (JSON.parse(text) as Section[]).flatMap(unpackSection);
}

/** A change in full, personal values too, as a dry run shows it. */
export function describeChange(row: ChangedRow): Change {
  const section = { ...sectionOf(row.table), personal: [] };
  add(section, row);
  return unpackEntry(section, section.entries[0] ?? creation(section, 0)).change;
}

function sectionOf({ name, key, fields }: StoredTable): Section {
  const own = key.length === 1 ? fields.find((field) => field.name === key[0]) : undefined;
  const about = fields.find((field) => field.relation) ?? own;
  return {
    table: name,
    key,
    fields: fields.map((field) => field.name),
    personal: fields.filter((field) => field.personal).map((field) => field.name),
    subject:
      about && !about.personal
        ? { from: about.name, field: about.relation ?? `${name}.${about.name}` }
        : undefined,
    entries: [],
    created: fields.map(() => []),
  };
}

function add(section: Section, { kind, before, after, fields }: ChangedRow): void {
  if (!before) {
    let at = 0;
    for (const name of section.fields) section.created[at++]?.push(kept(section, after, name));
    section.entries.push(null);
    return;
  }
  const placing = section.subject ? [...section.key, section.subject.from] : section.key;
  section.entries.push({
    kind,
    row: Object.fromEntries(placing.map((name) => [name, kept(section, before, name)])),
    fields: fields.map((name) => [name, kept(section, before, name), kept(section, after, name)]),
  });
}

/** Of a personal value, only that there is one is kept. */
function kept({ personal }: Section, row: Row | undefined, name: string): Json {
  const value = row?.[name] ?? null;
  return value !== null && personal.includes(name) ? true : value;
}

function unpackSection(section: Section): { change: Change; subjects: Subject[] }[] {
  let created = 0;
  return section.entries.map((entry) =>
    unpackEntry(section, entry ?? creation(section, created++)),
  );
}

function unpackEntry(section: Section, entry: Entry): { change: Change; subjects: Subject[] } {
  const { table, key, personal, subject } = section;
  const { kind, row, fields } = entry;
  const change: Change = {
    kind,
    table,
    key: Object.fromEntries(key.map((name) => [name, personal.includes(name) ? null : row[name]])),
    fields: fields.map(([field, old, value]) =>
      personal.includes(field)
        ? { field, old: null, new: null, personal: true }
        : { field, old, new: value },
    ),
  };
  if (!subject) return { change, subjects: [] };
  const values = [row[subject.from], fields.find(([name]) => name === subject.from)?.[2]];
  const subjects = values.flatMap((value) =>
    value == null ? [] : { field: subject.field, value },
  );
  return { change, subjects };
}

function creation({ fields, key, created }: Section, index: number): Entry {
  const pairs = fields.map((name, at) => [name, created[at]?.[index] ?? null] as const);
  return {
    kind: 'created',
    row: Object.fromEntries(pairs),
    fields: pairs
      .filter(([name, value]) => value !== null && !key.includes(name))
      .map(([name, value]) => [name, null, value]),
  };
}
