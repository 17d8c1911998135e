import type { Site } from '../check/findings.ts';
import type { Registry } from '../check/table-registry.ts';
import type { Condition, Path, Value } from '../definition.ts';
import type { Cursor } from '../document/cursor.ts';
import type { Shape } from '../document/read.ts';
import type { CompileOptions, RowId } from '../records.ts';
import type { Field, Json, Table } from '../tables.ts';

/** A compiled value. `undefined` is absent. */
export type Evaluate = (cursor: Cursor) => Json | undefined;
export type Transform = (value: Json | undefined, cursor: Cursor) => Json | undefined;
export type Test = (cursor: Cursor) => boolean;

/** A path that a row reads. */
export interface Read {
  readonly path: readonly string[];
  /** The path of the RecordNode that reads it. */
  readonly nodePath: readonly string[];
  readonly site: Site;
}

/** What compiling the rows learns about them. */
export interface Usage {
  readonly reads: Read[];
  readonly parameters: Set<string>;
  readonly lookups: Set<Table>;
  /** The paths of the elements that processors are handed whole. */
  readonly processed: (readonly string[])[];
  /** The paths of the elements whose position is read. */
  readonly numbered: (readonly string[])[];
}

/** Where in a row a value, condition or step stands. */
export interface Scope {
  readonly registry: Registry;
  readonly options: CompileOptions;
  readonly usage: Usage;
  /** The mapping extends another, so a sequence alone does not say which row is meant. */
  readonly isLayered: boolean;
  readonly site: Site;
  readonly nodePath: readonly string[];
  /** The field that the row fills, if it is an Element. */
  readonly field?: Field;
  /** Inside a list step, relative paths start at the item. */
  readonly inItem?: boolean;
  /** The path of the list that the step is given, if that is known at compile time. */
  readonly listPath?: readonly string[] | undefined;
  /** Inside `keepIf` and `template` steps, `.` is the value so far. */
  readonly onValue?: boolean;
  /** Values, conditions and steps nest in one another, so each reaches the others through these. */
  readonly compileValue: (value: Path | Value, shape: Shape, scope: Scope) => Evaluate;
  readonly compileCondition: (condition: Condition, scope: Scope) => Test;
}

export function within(scope: Scope, ...keys: PropertyKey[]): Scope {
  return { ...scope, site: scope.site.at(...keys) };
}

export function rowIdOf(
  { row: { sequence }, site }: { readonly row: RowId; readonly site: Site },
  { isLayered }: Scope,
): RowId {
  return isLayered && site.file ? { sequence, file: site.file.name } : { sequence };
}

export function compilePattern(pattern: string, flags: string, { site }: Scope): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch (error) {
    site.error(`${(error as SyntaxError).message}. Correct the pattern.`);
    return /$^/;
  }
}
