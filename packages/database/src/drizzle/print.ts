import { inspect } from 'node:util';
import type { StoredTable } from '../stored-table.ts';
import { type ColumnPlan, type DrizzleDialect, identifiersOf, planColumns } from './columns.ts';

export type { DrizzleDialect };

const RESERVED_WORDS =
  `arguments await break case catch class const continue debugger default delete
  do else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw
  true try typeof undefined var void while with yield`.split(/\s+/);

/** A module that declares these tables to drizzle. It is both TypeScript and JavaScript. */
export function printDrizzleSchema(
  dialect: DrizzleDialect,
  tables: readonly StoredTable[],
): string {
  const plans = tables.map((table) => ({ name: table.name, ...planColumns(dialect, table) }));
  const builders = plans.flatMap(({ columns }) => columns.map(({ builder }) => builder));
  const imports = [...new Set([...builders, 'primaryKey', `${dialect}Table`])].sort();
  const identifierOf = identifiersOf(plans.map(({ name }) => name));

  const declarations = plans.map(({ name, columns, key }) => {
    const wanted = identifierOf(name);
    const constant = [...RESERVED_WORDS, ...imports].includes(wanted) ? `${wanted}$` : wanted;
    return `export const ${constant} = ${dialect}Table(
  '${name}',
  {
${columns.map((column) => `    ${printColumn(column)},`).join('\n')}
  },
  (table) => [primaryKey({ columns: [${key.map((it) => `table.${it}`).join(', ')}] })],
);
`;
  });
  const heading = `// Made by "shelfsync schema ${dialect}". A sync creates these tables, so make no migration for them.
import { ${imports.join(', ')} } from 'drizzle-orm/${dialect}-core';
`;
  return [heading, ...declarations].join('\n');
}

function printColumn(column: ColumnPlan<DrizzleDialect>): string {
  const { name, property, builder, options, isKey, initial } = column;
  const call = `${builder}('${name}'${options ? `, ${inspect(options)}` : ''})`;
  if (isKey) return `${property}: ${call}.notNull()`;
  return `${property}: ${call}${initial === undefined ? '' : `.default(${initial})`}`;
}
