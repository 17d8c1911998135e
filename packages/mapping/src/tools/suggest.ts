import type { MappingDefinition, MappingRow, Value } from '../definition.ts';
import { joinPath } from '../document/paths.ts';
import { isContainer, isObject, withoutAttributes } from '../document/shapes.ts';
import type { Field, Json, Table } from '../tables.ts';
import { cleanText, isBlank } from '../values/text.ts';
import { collectStats, type Stats } from './data-buffer.ts';
import { freeName, guessType, isIdentifier } from './guess-field.ts';

/** Names that a suggestion must leave to others. */
export interface Reserved {
  readonly tables?: readonly string[];
  readonly fields?: readonly string[];
}

interface Column {
  readonly field: Field;
  readonly value?: Value;
  readonly samples: readonly Json[];
}

const FIRST_TABLE_NO = 50200;
/** An object with more keys than this is taken for data, such as prices by id, and kept as JSON. */
const MAX_KEYS = 60;
const NAMELESS = /^(data|edges|node|nodes|items|results|records|rows|value|root|response)$/i;

/**
 * A starter mapping that runs on the document: a table for each list, a field for each value.
 * Gives `undefined` if there is no record to go by.
 */
export function suggestMapping(
  document: Json,
  reserved: Reserved = {},
): MappingDefinition | undefined {
  const root = collectStats(document);
  const found = topRecords(root);
  const hasValue = [...root.children.values()].some(({ values }) => !values.every(isBlank));
  if (found.length === 0 && (root.isList || !hasValue)) return undefined;
  const suggestion = new Suggestion(reserved);
  for (const records of found.length > 0 ? found : [root]) suggestion.addTop(records);
  return { tables: suggestion.tables, mappings: suggestion.rows };
}

/** Keys such as `..` or `*` mean something else in a path. */
export function childrenOf({ children }: Stats): Stats[] {
  const nameable = [...children].filter(([key]) => !/^(\.{0,2}|\*)$|\s$/.test(key));
  return nameable.map(([, child]) => child);
}

export function isRecordList({ isList, hasPlainItems, values }: Stats): boolean {
  const isRecord = (value: Json): boolean => isObject(value) || isBlank(value);
  return isList && !hasPlainItems && values.some(isObject) && values.every(isRecord);
}

/** The outermost lists, and objects that have an id. What is around them is only an envelope. */
export function topRecords(place: Stats): Stats[] {
  if (isRecordList(place)) return [place];
  if (place.isList) return [];
  const hasId = childrenOf(place).some((child) => {
    const name = freeName(child.path.slice(-1), new Set());
    const isEnvelope = /request|trace|page|status|error/.test(name);
    return isIdentifier(name) && !isEnvelope && !child.isList && child.children.size === 0;
  });
  return hasId ? [place] : childrenOf(place).flatMap(topRecords);
}

function singular(word: string): string {
  return word.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh)es$|(?<![su])s$/, '');
}

class Suggestion {
  readonly tables: Table[] = [];
  readonly rows: MappingRow[] = [];
  private readonly reserved: Reserved;

  constructor(reserved: Reserved) {
    this.reserved = reserved;
  }

  addTop(records: Stats): void {
    const sequence = this.rows.length === 0 ? 10 : this.nextHundred();
    this.rows.push({ sequence, type: 'TableNode', source: joinPath(records.path) });
    this.addTable(records, sequence);
  }

  private addTable(records: Stats, parentSequence: number, parent?: Table): void {
    const columns = parent ? inheritedKey(parent) : [];
    const inherited = columns.map(({ field }) => field.name);
    const lists: Stats[] = [];
    for (const child of childrenOf(records)) this.addColumns(child, records, columns, lists);
    const id = findId(columns, records) ?? this.addPosition(columns);

    const table: Table = {
      no: FIRST_TABLE_NO + this.tables.length,
      name: this.tableName(records),
      key: [...inherited, id.field.name],
      fields: columns.map(({ field }) => field),
    };
    this.tables.push(table);

    const sequence = this.nextHundred();
    const source = joinPath(records.path);
    const description = id.value?.position
      ? `No value tells these records apart, so ${id.field.name} does. Choose a key if you can.`
      : undefined;
    const shared = { table: table.name };
    this.rows.push({
      sequence,
      type: 'RecordNode',
      source,
      ...shared,
      parentSequence,
      description,
    });
    for (const [index, { field, value }] of columns.filter((each) => each.value).entries()) {
      const own = sequence + 10 * (index + 1);
      this.rows.push({ sequence: own, type: 'Element', ...value, ...shared, field: field.name });
    }
    for (const list of lists) this.addTable(list, sequence, table);
  }

  /** Nested objects are flattened into the record's table, and nested lists get their own. */
  private addColumns(place: Stats, records: Stats, columns: Column[], lists: Stats[]): void {
    if (isRecordList(place) && !place.hasTwin) {
      lists.push(place);
      return;
    }
    const samples = place.values.map((value) => withoutAttributes(value) ?? null);
    const isSingle = !place.isList && !place.hasTwin;
    const isPlain = isSingle && !samples.some(isContainer);
    const holdsObjects = place.values.every((value) => isObject(value) || isBlank(value));
    const isOpened = isSingle && place.children.size > 0 && place.children.size <= MAX_KEYS;

    if (!(isOpened && holdsObjects) || place.children.has('#text')) {
      const name = this.fieldName(place.path.slice(records.path.length), columns);
      const kind = isPlain ? guessType(name, samples) : { type: 'json' as const };
      const field = { no: columns.length + 1, name, ...kind };
      columns.push({ field, value: { source: joinPath(place.path) }, samples });
    }
    if (isOpened && (holdsObjects || isPlain)) {
      const children = childrenOf(place).filter(({ path }) => path.at(-1) !== '#text');
      for (const child of children) this.addColumns(child, records, columns, lists);
    }
  }

  private addPosition(columns: Column[]): Column {
    const name = this.fieldName(['line_no'], columns);
    const field: Field = { no: columns.length + 1, name, type: 'integer' };
    const column: Column = { field, value: { position: true }, samples: [] };
    columns.push(column);
    return column;
  }

  private fieldName(words: readonly string[], columns: readonly Column[]): string {
    const taken = [...(this.reserved.fields ?? []), ...columns.map(({ field }) => field.name)];
    return freeName(words[0] === 'node' && words[1] ? words.slice(1) : words, new Set(taken));
  }

  private tableName({ path }: Stats): string {
    const word = path.findLast((name) => !NAMELESS.test(name)) ?? 'record';
    const taken = [...(this.reserved.tables ?? []), ...this.tables.map(({ name }) => name)];
    return freeName([singular(word)], new Set(taken));
  }

  private nextHundred(): number {
    return (Math.floor((this.rows.at(-1)?.sequence ?? 0) / 100) + 1) * 100;
  }
}

function inheritedKey(parent: Table): Column[] {
  const taken = new Set<string>();
  const key = parent.key.flatMap((name) => parent.fields.filter((field) => field.name === name));
  return key.map((field, index) => {
    const isPrefixed = field.relation !== undefined || field.name.startsWith(`${parent.name}_`);
    const name = freeName(isPrefixed ? [field.name] : [parent.name, field.name], taken);
    taken.add(name);
    const relation = `${parent.name}.${field.name}`;
    return { field: { no: index + 1, name, type: field.type, relation }, samples: [] };
  });
}

/** The first identifier that every record has and no two share, `id` before any other. */
function findId(columns: readonly Column[], records: Stats): Column | undefined {
  const count = records.values.filter(isObject).length;
  const unique = columns.filter(({ field, samples }) => {
    if (field.type !== 'text' || !isIdentifier(field.name)) return false;
    const texts = samples.map((value) => cleanText(String(value ?? '')));
    const distinct = new Set(texts.filter((text) => !isBlank(text)));
    return count > 0 && distinct.size === count;
  });
  return unique.find(({ field }) => field.name === 'id') ?? unique[0];
}
