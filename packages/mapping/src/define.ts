import type {
  ElementRow,
  MappingDefinition,
  RecordNodeRow,
  TableDefinition,
  TableExtension,
  TableNodeRow,
} from './definition.ts';
import type { Table } from './tables.ts';

type Declaration = TableDefinition | TableExtension;
type NameOf<Named extends { name: string }> =
  Named['name'] | (Named extends { no: infer No extends number } ? No : never);

type AddedFields<Target extends TableDefinition, Declared> = Declared extends TableExtension
  ? Declared['extends'] extends NameOf<Target>
    ? Declared['fields'][number]
    : never
  : never;

type RowsFor<Target, Declared> = Target extends TableDefinition
  ?
      | (Omit<RecordNodeRow, 'table'> & { readonly table: NameOf<Target> })
      | (Omit<ElementRow, 'table' | 'field'> & {
          readonly table: NameOf<Target>;
          readonly field: NameOf<Target['fields'][number] | AddedFields<Target, Declared>>;
        })
  : never;

/** While it infers, the compiler tries `number` for a table's own, which must replace nothing. */
type Replaced<Declared> = Declared extends TableDefinition
  ? number extends Declared['no']
    ? never
    : { no: Declared['no'] }
  : never;

/** An optional `table` would make every row that spreads its table in look like a TableNode. */
type RowFor<BuiltIn, Declared> =
  Omit<TableNodeRow, 'table'> | RowsFor<Exclude<BuiltIn, Replaced<Declared>> | Declared, Declared>;

/** Returns its argument, having had the compiler check each table and field that a row names. */
export type DefineMapping<BuiltIn extends Table> = <
  const Declared extends readonly Declaration[] = [],
>(definition: {
  readonly extends?: MappingDefinition['extends'];
  readonly remove?: readonly number[];
  readonly tables?: Declared;
  readonly mappings: readonly NoInfer<RowFor<BuiltIn, Declared[number]>>[];
}) => MappingDefinition;

/** Makes a `defineMapping` that knows these tables. Declare them `as const`. */
export function createDefineMapping<const BuiltIn extends Table>(
  _tables: readonly BuiltIn[],
): DefineMapping<BuiltIn> {
  return (definition) => definition as MappingDefinition;
}
