import type {
  ElementRow,
  MappingDefinition,
  RecordNodeRow,
  Reference,
  TableExtension,
  TableNodeRow,
} from './definition.ts';
import type { Table } from './tables.ts';

type Declaration = Table | TableExtension;
type NameOf<Named extends { no: number; name: string }> = Named['no'] | Named['name'];

type AddedFields<Target extends Table, Declared> = Declared extends TableExtension
  ? Declared['extends'] extends NameOf<Target>
    ? Declared['fields'][number]
    : never
  : never;

type RowsFor<Target, Declared> = Target extends Table
  ?
      | (Omit<RecordNodeRow, 'table'> & { readonly table: NameOf<Target> })
      | (Omit<ElementRow, 'table' | 'field'> & {
          readonly table: NameOf<Target>;
          readonly field: NameOf<Target['fields'][number] | AddedFields<Target, Declared>>;
        })
  : never;

/** With `table` optional, the compiler takes any row that spreads its `table` in for a TableNode. */
type TableNodes = Omit<TableNodeRow, 'table'> | (TableNodeRow & { readonly table: Reference });

type NotReplaced<BuiltIn, Declared> = Exclude<BuiltIn, { no: Extract<Declared, Table>['no'] }>;

/** Returns its argument, having had the compiler check each table and field that a row names. */
export type DefineMapping<BuiltIn extends Table> = <
  const Declared extends Declaration = never,
>(definition: {
  readonly tables?: readonly Declared[];
  readonly mappings: readonly NoInfer<
    TableNodes | RowsFor<NotReplaced<BuiltIn, Declared> | Declared, Declared>
  >[];
}) => MappingDefinition;

/** Makes a `defineMapping` that knows these tables. Declare them `as const`. */
export function createDefineMapping<const BuiltIn extends Table>(
  _tables: readonly BuiltIn[],
): DefineMapping<BuiltIn> {
  return (definition) => definition as MappingDefinition;
}

/** For a mapping that declares all its tables itself. */
export const defineMapping: DefineMapping<never> = createDefineMapping([]);
