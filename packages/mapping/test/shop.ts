import { compileMapping, MappingError } from '../src/index.ts';

/** Tables in the shape of the item tables, which this package does not know. */
export const TABLES = [
  {
    no: 27,
    name: 'item',
    key: ['no'],
    fields: [
      { no: 1, name: 'no', type: 'code', length: 20 },
      { no: 3, name: 'description', type: 'text', length: 30 },
      { no: 18, name: 'price', type: 'decimal' },
      { no: 20, name: 'attributes', type: 'json' },
    ],
  },
  {
    no: 50100,
    name: 'extension',
    key: ['id'],
    fields: [
      { no: 1, name: 'id', type: 'text' },
      { no: 2, name: 'connection', type: 'text' },
      { no: 3, name: 'item_no', type: 'code', relation: 'item.no' },
      { no: 4, name: 'variant_code', type: 'code', relation: 'variant.code' },
    ],
  },
  {
    no: 5401,
    name: 'variant',
    key: ['item_no', 'code'],
    fields: [
      { no: 1, name: 'code', type: 'code' },
      { no: 2, name: 'item_no', type: 'code', relation: 'item.no' },
      { no: 3, name: 'description', type: 'text' },
    ],
  },
];

export const list = (sequence, source, rest = {}) => ({
  sequence,
  type: 'TableNode',
  source,
  ...rest,
});

export const node = (sequence, source, table, rest = {}) => ({
  sequence,
  type: 'RecordNode',
  source,
  table,
  ...rest,
});

export const element = (sequence, source, table, field, rest = {}) => ({
  sequence,
  type: 'Element',
  source,
  table,
  field,
  ...rest,
});

export const compile = (mappings, options = {}) =>
  compileMapping({ mappings }, { tables: TABLES, ...options });

/** The values of every record, by table, having checked that no unit has a problem. */
export function rowsOf(units) {
  const problems = units.flatMap((unit) => unit.problems);
  if (problems.length > 0) throw new Error(JSON.stringify(problems));
  const rows = {};
  for (const { node, values } of units.flatMap((unit) => unit.records)) {
    rows[node.table.name] = [...(rows[node.table.name] ?? []), values];
  }
  return rows;
}

export function errorsOf(definition) {
  try {
    compileMapping(definition, { tables: TABLES });
  } catch (error) {
    if (error instanceof MappingError) return error.message.split('\n');
    throw error;
  }
  return [];
}

/** Maps one element through one Element row, into a field of the given kind. */
export function mapValue(field, row, content, { processors, ...options } = {}) {
  const own = typeof field === 'string' ? { type: field } : field;
  const fields = [
    { no: 1, name: 'id', type: 'integer' },
    { no: 2, name: 'out', ...own },
  ];
  const definition = {
    tables: [{ no: 1, name: 'probe', key: ['id'], fields }],
    mappings: [
      node(1, '/rows/row', 'probe'),
      element(2, undefined, 'probe', 'id', { position: true }),
      element(3, undefined, 'probe', 'out', row),
    ],
  };
  const mapping = compileMapping(definition, { tables: TABLES, processors });
  const [unit] = mapping.run({ rows: [content] }, options);
  return unit.problems.length > 0
    ? { rejected: unit.problems[0].reason }
    : unit.records[0].values.out;
}
