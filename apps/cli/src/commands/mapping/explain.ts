import type { Json, MappedRecord, Mapping, Unit } from '@shelfsync/mapping';
import { bold, dim, type Printer } from '@shelfsync/output';
import { cellOf } from './cells.ts';

export interface ExplainedRecord {
  readonly table: string;
  readonly path: string;
  /** The sequence of its RecordNode. */
  readonly sequence: number;
  /** The file or connector of that row, if the mapping extends another. */
  readonly file?: string;
  readonly values: readonly ExplainedValue[];
}

interface ExplainedValue {
  readonly field: string;
  readonly value: Json | undefined;
  /** The sequence of the Element that set it, if any. */
  readonly sequence?: number;
  readonly file?: string;
  /** A place in the response, or words such as `default`. */
  readonly from: string;
}

/** The same mapping, noting the origin of each value as it runs. */
export function explaining(mapping: Mapping): Mapping {
  return {
    ...mapping,
    // Otherwise the engine would map through it, and never call `run`.
    outline: undefined,
    run: (document, options) => mapping.run(document, { ...options, explain: true }),
  };
}

export function explain(units: readonly Unit[]): ExplainedRecord[] {
  return units
    .flatMap(({ records }) => records)
    .map((record) => ({
      table: record.node.table.name,
      path: record.path,
      sequence: record.node.sequence,
      file: record.node.file,
      values: record.node.table.fields.flatMap(({ name }) => explainField(record, name)),
    }));
}

function explainField(record: MappedRecord, field: string): ExplainedValue[] {
  const value = record.values[field];
  if (value === undefined) return [];
  const origins = (record.origins ?? []).filter((origin) => origin.field === field);
  const candidates = record.candidates.filter(({ sequence }) =>
    origins.some((origin) => origin.sequence === sequence),
  );
  // Each candidate for a key has an origin, and the engine took at most one of them.
  const taken =
    candidates.length > 0
      ? origins.filter((_, index) => candidates[index]?.value === value).slice(0, 1)
      : origins;
  if (taken.length === 0) return [{ field, value, from: unmappedOrigin(record, field) }];

  return taken.map(({ key, sequence, file, from }) =>
    key === undefined
      ? { field, value, sequence, file, from }
      : {
          field: `${field}.${key}`,
          value: (value as Record<string, Json>)[key],
          sequence,
          file,
          from,
        },
  );
}

function unmappedOrigin({ node }: MappedRecord, name: string): string {
  const relation = node.table.fields.find((field) => field.name === name)?.relation;
  return relation ? `relation to ${relation}` : 'the engine';
}

function rowName(sequence: number | undefined, file: string | undefined): string {
  return file === undefined ? String(sequence ?? '') : `${sequence} of ${file}`;
}

export function printExplanation(out: Printer, records: readonly ExplainedRecord[]): void {
  for (const [index, { table, path, sequence, file, values }] of records.entries()) {
    if (index > 0) out.line();
    out.line(bold(table), dim(` from ${path}, by sequence ${rowName(sequence, file)}`));
    const rows = values.map((each) => [
      each.field,
      cellOf(each.value),
      rowName(each.sequence, each.file),
      each.from,
    ]);
    out.table(['field', 'value', 'sequence', 'from'], rows, '  ');
  }
}
