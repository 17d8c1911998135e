import type { Finding, MappingFile } from './check/findings.ts';
import type { ElementRow, MappingDefinition, Processor, RecordNodeRow } from './definition.ts';
import type { Json, Row, Table } from './tables.ts';

/** A mapping written in code, or one that `parseMapping` has read. */
export type MappingSource = MappingDefinition | MappingFile;

/** Gives the mapping that `extends` names in another, or a sentence that says why there is none. */
export type FindExtended = (name: string, from: MappingSource) => MappingSource | string;

/** Says which row of a mapping is meant. */
export interface RowId {
  readonly sequence: number;
  /** The file or connector that it is from, if the mapping extends another. */
  readonly file?: string;
}

export interface CompileOptions {
  readonly findExtended?: FindExtended;
  /** The names of fields that the engine writes, so that a mapping cannot change their type. */
  readonly fixedTypes?: readonly string[];
  /** The tables that a mapping can use without declaring them. */
  readonly tables?: readonly Table[];
  /** As `tables`, but each gives way to a mapping's own table of its name or number. */
  readonly optionalTables?: readonly Table[];
  /** Constants for every table that has a field of that name. They count as mapped. */
  readonly provided?: Row;
  /** Key fields, as `table.field`, that are left unset, with `candidates` to choose from. */
  readonly assigned?: readonly string[];
  readonly processors?: Readonly<Record<string, Processor>>;
}

/** A RecordNode row, compiled. */
export interface RecordNode extends RowId {
  readonly row: RecordNodeRow;
  readonly source: string;
  readonly table: Table;
  readonly parent: RecordNode | undefined;
  /** The TableNode that it hangs from, if it has no parent. */
  readonly root: (RowId & { readonly source: string }) | undefined;
  readonly hasFilter: boolean;
  /** The Elements that fill this node's records, in sequence order. */
  readonly elements: readonly MappedElement[];
  /** Stands for how its key is mapped, whatever the rows' numbers, notes and the node's own path. */
  readonly keyRule: string;
  /** Fields that are written when the row is created, and never again. */
  readonly insertOnly: ReadonlySet<string>;
}

export interface MappedElement extends RowId {
  readonly row: ElementRow;
  readonly field: string;
  /** The key that it fills, in a JSON field that several Elements compose. */
  readonly key: string | undefined;
  /** The paths that it reads; none for a static value, a parameter or a position. */
  readonly sources: readonly string[];
}

/** One row for one table, made from one element of the document. */
export interface MappedRecord {
  readonly node: RecordNode;
  /** The element's place in the document, such as `/data/3/variants/0`. */
  readonly path: string;
  readonly values: Row;
  /** The unmapped fields that take their value from an ancestor or a sibling. */
  readonly relations: readonly Relation[];
  /** For a field in `CompileOptions.assigned`: its Elements' values, best first, never blank. */
  readonly candidates: readonly KeyCandidate[];
  /** What gave each value, if the run was asked to `explain`. */
  readonly origins?: readonly Origin[];
}

/** Which Element gave a field its value, and from where. */
export interface Origin extends RowId {
  readonly field: string;
  /** The key that it fills, in a JSON field that several Elements compose. */
  readonly key?: string;
  /** A place in the document, or words such as `default` or `parameter currency`. */
  readonly from: string;
}

export interface Relation {
  readonly field: string;
  readonly record: MappedRecord;
  readonly sourceField: string;
}

export interface KeyCandidate {
  /** Trimmed and upper-cased if the field is a code, but not yet held to the field's length. */
  readonly value: string;
  /** Whether it may join a row that someone else made. An Element says `link: false` if not. */
  readonly link: boolean;
  readonly sequence: number;
}

/** Why a unit cannot be stored. */
export interface Problem extends Partial<RowId> {
  /** The offending value's place in the document, such as `/data/3/price`. */
  readonly path: string;
  /** The mapping row's own path, such as `/data/product/price`. */
  readonly source?: string;
  readonly value?: Json;
  /** What is wrong, and what to do about it. */
  readonly reason: string;
}

/** One top-level element with all its records, which are stored whole or rejected whole. */
export interface Unit {
  readonly path: string;
  /** Its index among the elements of its list. */
  readonly index: number;
  /** In document order, except that a record follows every record that it relates to. */
  readonly records: readonly MappedRecord[];
  /** If there are any, `records` holds just what could be read, which may still name the unit. */
  readonly problems: readonly Problem[];
  /** Nodes whose list is absent somewhere in the unit, as against empty, and the nodes below them. */
  readonly unlisted: readonly RecordNode[];
  /** The document less all other units, which maps to this unit alone, at index 0. */
  isolate(): Json;
}

/** A unit that is yet to be mapped. */
export interface Outline {
  /** The unit with only its topmost records, and in those only the keys. */
  readonly keys: Unit;
  readonly element: Json;
  complete(): Unit;
}

/** A question that a `lookup` transform asks: field `take` of the row where `by` holds. */
export interface Lookup {
  readonly table: Table;
  readonly by: Row;
  readonly take: string;
}

export interface RunOptions {
  readonly parameters?: Readonly<Record<string, Json>>;
  /** Answers with `undefined` when there is no such row. */
  readonly lookup?: (question: Lookup) => Json | undefined;
  /** The index that the first unit had, when the document came from `Unit.isolate`. */
  readonly firstIndex?: number;
  /** Gives each record its `origins`. */
  readonly explain?: boolean;
}

export interface SourceWatch {
  add(document: Json): void;
  /** A warning for each source that has matched nothing. `where` names the documents. */
  findings(where: string): Finding[];
}

/** A path that a row reads, from the top of the document. */
export interface SourceRead {
  readonly steps: readonly PathStep[];
  /** An error that names the row's file, line and sequence. */
  error(message: string): Error;
}

export interface PathStep {
  readonly name: string;
  /** Its `[key=value]`. A key is a path in the list's element. */
  readonly where: readonly { readonly key: readonly string[]; readonly value: string }[];
}

/** A mapping that is ready to run on any number of documents. */
export interface Mapping {
  /** The mappings that it extends, and last its own. */
  readonly layers: readonly MappingSource[];
  /** Every table that it declares, writes or looks up, each after the tables that it relates to. */
  readonly tables: readonly Table[];
  /** The RecordNodes that take effect, parents first. */
  readonly nodes: readonly RecordNode[];
  /** The names of the parameters that its rows read. */
  readonly parameters: readonly string[];
  readonly warnings: readonly string[];
  /** The same warnings, with file, line and sequence apart. */
  readonly findings: readonly Finding[];
  readonly hasLookups: boolean;
  /** Changes when the rows or tables do; not with comments or with the order of rows. */
  readonly fingerprint: string;
  /** The keys that it reads in the elements at a node's path, or `undefined` if it may read any. */
  keysRead(source: string): readonly string[] | undefined;
  /** Whether the top-level lists are there, if only as empty ones. If not, "no units" proves nothing. */
  fits(document: Json): boolean;
  /** A warning for each source that matches nothing in a sample document. */
  unmatched(sample: Json): Finding[];
  /** The same for many documents, such as a scan's pages. It leaves out a connector's own rows. */
  readonly watch: (() => SourceWatch) | undefined;
  /** Every path that a row reads, so that a connector can ask for just those. */
  readonly reads: readonly SourceRead[];
  /** An element that every filter excludes makes no unit. */
  run(document: Json, options?: RunOptions): Unit[];
  /**
   * The same units, each mapped only when asked. A mapping has this only if each unit follows from
   * its element and the parameters alone, so that an equal element gives equal records.
   */
  readonly outline: ((document: Json, options?: RunOptions) => Outline[]) | undefined;
}

/** Copies related values into a record. Needed again after an assigned key has been set. */
export function fillRelations({ values, relations }: MappedRecord): void {
  for (const { field, record, sourceField } of relations) {
    values[field] = record.values[sourceField];
  }
}
