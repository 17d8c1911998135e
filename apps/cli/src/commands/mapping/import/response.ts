import { compileItemMapping } from '@shelfsync/commerce';
import { type MappingDefinition, MappingError, type MappingRow } from '@shelfsync/mapping';
import { type ExportedFunction, type ExportedRow, MESSAGE } from './export-file.ts';
import type { DraftTable, DraftTables } from './tables.ts';

export interface ImportedResponse {
  /** Absent when no record can be made from the response. */
  readonly mapping?: MappingDefinition;
  /** The paths of its list, of a record's id within it, and of the next page's cursor. */
  readonly records?: string;
  readonly id?: string | undefined;
  readonly cursor?: string | undefined;
}

interface Node extends ExportedRow {
  readonly target: DraftTable;
}

/** A function's mapping. Rows keep their sequences, and nested objects become steps of a path. */
export function importResponse(
  fn: ExportedFunction,
  tables: DraftTables,
  note: (text: string) => void,
): ImportedResponse {
  const rows = rowsOfSuccess(fn, note);
  const elements = rows.filter(({ type, field }) => type === 'Element' && field !== 0);
  const cursorRow = elements.find(
    ({ table, field }) => table === MESSAGE.table && field === MESSAGE.nextCursor,
  );
  const nodes = rows.flatMap((row): Node[] => {
    const target = row.type === 'RecordNode' ? tables.get(row.table) : undefined;
    return target ? [{ ...row, target }] : [];
  });

  const mappings: MappingRow[] = nodes.map((node) => ({
    sequence: node.sequence,
    type: 'RecordNode',
    source: `/${pathOf(node.path)}`,
    table: node.target.name,
    ...(nodes.some(({ sequence }) => sequence === node.parentSequence) && {
      parentSequence: node.parentSequence,
    }),
  }));
  const lost: number[] = [];
  for (const row of elements.filter((it) => it !== cursorRow)) {
    const node = nodeOf(row, nodes);
    const element = node && elementOf(row, node, note);
    if (element) mappings.push(element);
    else if (!node) lost.push(row.sequence);
  }

  const cursor = cursorRow && `/${pathOf(cursorRow.path)}`;
  const [first] = nodes;
  if (!first) {
    if (lost.length > 0)
      note(
        'its mapping is left out: it makes no record, and only updates the one that the call was given.',
      );
    return { cursor };
  }
  if (lost.length > 0)
    note(`mapping rows ${lost.join(', ')} are left out, as no RecordNode has their table.`);

  const declared = [...new Set(nodes.flatMap(({ target }) => target.declaration ?? []))];
  const mapping = { tables: declared, mappings: mappings.sort((a, b) => a.sequence - b.sequence) };
  const problem = problemWith(mapping);
  if (problem) {
    note(`its mapping is left out: ${problem}`);
    return { cursor };
  }
  const key = elements.find((row) => row.isKey && nodeOf(row, nodes) === first);
  return { mapping, records: `/${pathOf(first.path)}`, id: key && sourceOf(key, first), cursor };
}

/** Without the made-up root that API Engine puts around a JSON body. */
function rowsOfSuccess(fn: ExportedFunction, note: (text: string) => void): ExportedRow[] {
  const failureRoots = fn.rows.filter(({ isFailureRoot }) => isFailureRoot).map(({ name }) => name);
  if (failureRoots.length > 0)
    note("the mapping of its errors is left out: a failed call's message is kept instead.");
  return fn.rows
    .filter(({ path }) => path[0] === fn.responseRoot || !failureRoots.includes(path[0] ?? ''))
    .map((row) => ({ ...row, path: row.path.slice(row.path[0] === fn.responseRoot ? 1 : 0) }));
}

/** The RecordNode that it names, or else the deepest above it, or the last before it, of its table. */
function nodeOf(row: ExportedRow, nodes: readonly Node[]): Node | undefined {
  const ofTable = nodes.filter(({ table }) => table === row.table);
  const depth = (node: Node) => (isWithin(row, node) ? node.path.length : -1);
  const deepest = ofTable.filter((node) => depth(node) === Math.max(...ofTable.map(depth)));
  return (
    ofTable.find(({ sequence }) => sequence === row.parentSequence) ??
    deepest.findLast(({ sequence }) => sequence < row.sequence) ??
    deepest[0]
  );
}

function elementOf(
  row: ExportedRow,
  node: Node,
  note: (text: string) => void,
): MappingRow | undefined {
  const { sequence, source, parameter, processor, fallback } = row;
  const field = node.target.fields.find(({ no }) => no === row.field)?.name ?? row.field;
  if (processor || !['', 'Static', 'Parameter Record'].includes(source)) {
    note(`mapping row ${sequence} is left out, as ${processor || source} computed ${field}.`);
    return undefined;
  }
  if (source === 'Parameter Record') {
    note(
      `mapping row ${sequence} read field ${parameter.field} of table ${parameter.table}, and now reads the parameter ${field}.`,
    );
  }
  const value = { Static: { value: row.value }, 'Parameter Record': { parameter: `${field}` } }[
    source
  ];
  return {
    sequence,
    type: 'Element',
    ...(value ?? { source: sourceOf(row, node) }),
    table: node.target.name,
    field,
    parentSequence: node.sequence,
    ...(row.isRequired && { required: true }),
    ...(fallback !== undefined && { default: fallback }),
  };
}

function problemWith(mapping: MappingDefinition): string | undefined {
  try {
    compileItemMapping(mapping);
    return undefined;
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    return error.problems.find(({ severity }) => severity === 'error')?.message ?? error.message;
  }
}

function isWithin(row: ExportedRow, node: Node): boolean {
  return node.path.every((step, at) => step === row.path[at]);
}

function sourceOf(row: ExportedRow, node: Node): string {
  return isWithin(row, node)
    ? pathOf(row.path.slice(node.path.length)) || '.'
    : `/${pathOf(row.path)}`;
}

function pathOf(steps: readonly string[]): string {
  return steps.map((step) => step.replaceAll('~', '~0').replaceAll('/', '~1')).join('/');
}
