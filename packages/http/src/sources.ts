import { parseTemplate } from '@shelfsync/mapping/template';
import { invalidRequest, messageOf } from './errors.ts';
import type { Inputs, Json, Source, StoredRow, VariableProcessor } from './function.ts';

/** A template's own text and the values that fill it, kept apart so that each can be escaped. */
export class FilledTemplate {
  /** One more than there are values: they alternate, starting with a literal. */
  readonly literals: readonly string[];
  readonly values: readonly string[];

  constructor(literals: readonly string[], values: readonly string[]) {
    this.literals = literals;
    this.values = values;
  }

  /** `write` gets each value, and all the text that comes before it. */
  join(write: (value: string, index: number, before: string) => string = (value) => value): string {
    let text = this.literals[0] ?? '';
    for (const [index, value] of this.values.entries()) {
      text += write(value, index, text) + this.literals[index + 1];
    }
    return text;
  }
}

/** No value, and what would supply one. */
export class Missing {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export type Processors = Readonly<Record<string, VariableProcessor>>;

/** Braces around anything else, as in a JSON body, are plain text. */
const NAME = /[\w.:[\]-]+/;

/** The names in a template, in order. */
export function placeholdersOf(template: string): readonly string[] {
  return parseTemplate(template, NAME).names;
}

export function textOf(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function fill(
  template: string,
  read: (name: string) => Json | Missing,
): FilledTemplate | Missing {
  const { literals, names } = parseTemplate(template, NAME);
  const values: string[] = [];
  for (const name of names) {
    const value = read(name);
    if (value instanceof Missing) return value;
    values.push(textOf(value));
  }
  return new FilledTemplate(literals, values);
}

/** Reads the values that one call's variables ask for. */
export class Sources {
  readonly #params: NonNullable<Inputs['params']>;
  readonly #rows: readonly StoredRow[];
  readonly #processors: Processors;

  constructor({ params = {}, rows = [] }: Inputs, processors: Processors) {
    this.#params = params;
    this.#rows = rows;
    this.#processors = processors;
  }

  async read(source: Source): Promise<Json | FilledTemplate | Missing> {
    const { template, processor } = source;
    const value =
      template === undefined
        ? this.#direct(source)
        : fill(template, (name) => this.placeholder(name, source));
    return processor === undefined ? value : this.#process(processor, value, source);
  }

  /** The value of `{name}`: the source's own value, a param, or a field of a row. */
  placeholder(name: string, source: Source = {}): Json | Missing {
    const hasOwnValue = (source.value ?? source.param ?? source.row?.field) !== undefined;
    if (name === 'value' && hasOwnValue) return this.#direct(source);

    const [, table, field] = /^([^.]+)\.([^.]+)$/.exec(name) ?? [];
    const isParam = Object.hasOwn(this.#params, name);
    if (table && field && !isParam) return this.#field(table, field);
    if (source.row) {
      const row = this.#rowOf(source.row.table);
      if (!isParam || (row && find(row.table.fields, name)))
        return this.#field(source.row.table, name);
    }
    if (isParam) return this.#param(name);

    const [first, second] = this.#rows.filter((row) => find(row.table.fields, name));
    if (first && second) {
      throw invalidRequest(
        `{${name}} is a field of several rows: write {${first.table.name}.${name}}`,
      );
    }
    if (first) return this.#field(first.table.no, name);
    return new Missing(`no param or row supplies "${name}"`);
  }

  #direct({ value, param, row }: Source): Json | Missing {
    if (param !== undefined) {
      const given = this.#param(param);
      return given instanceof Missing ? (value ?? given) : given;
    }
    if (row?.field !== undefined) {
      const stored = this.#field(row.table, row.field);
      return stored instanceof Missing ? (value ?? stored) : stored;
    }
    return value ?? new Missing('its value is null');
  }

  #param(name: string): Json | Missing {
    const value = Object.hasOwn(this.#params, name) ? this.#params[name] : undefined;
    return value ?? new Missing(`the param "${name}" was not given`);
  }

  #rowOf(table: number | string): StoredRow | undefined {
    return this.#rows.find((row) => find([row.table], table));
  }

  #field(table: number | string, field: number | string): Json | Missing {
    const row = this.#rowOf(table);
    if (!row) return new Missing(`no row of table ${table} was given`);
    const { name, fields } = row.table;
    const found = find(fields, field);
    if (!found) {
      const names = fields.map((each) => each.name).join(', ');
      throw invalidRequest(`table ${name} has no field ${field}; it has ${names}`);
    }
    return row.values[found.name] ?? new Missing(`${name}.${found.name} is null`);
  }

  async #process(
    name: string,
    input: Json | FilledTemplate | Missing,
    { row, options }: Source,
  ): Promise<Json | Missing> {
    const processor = Object.hasOwn(this.#processors, name) ? this.#processors[name] : undefined;
    if (!processor) {
      throw invalidRequest(`there is no processor "${name}": list its module under plugins`);
    }
    const value =
      input instanceof FilledTemplate ? input.join() : input instanceof Missing ? null : input;
    const rows = Object.fromEntries(this.#rows.map((row) => [row.table.name, row.values]));
    const element = ((row ? this.#rowOf(row.table) : this.#rows[0])?.values ?? null) as Json;
    const parameters = this.#params as Record<string, Json>;
    try {
      const result = await processor(value, { element, options, parameters, rows });
      return (result as Json | undefined) ?? new Missing(`the processor "${name}" gave nothing`);
    } catch (error) {
      throw invalidRequest(`the processor "${name}" failed: ${messageOf(error)}`);
    }
  }
}

function find<Named extends { no: number; name: string }>(
  list: readonly Named[],
  reference: number | string,
): Named | undefined {
  const wanted = String(reference).toLowerCase();
  return list.find(({ no, name }) => String(no) === wanted || name.toLowerCase() === wanted);
}
