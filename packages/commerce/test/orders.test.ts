import { expect, test } from 'vitest';
import { compileItemMapping, mapDocument } from '../src/index.ts';

function rows(node: number, source: string, table: string, fields: string[]) {
  const elements = fields.map((field, at) => ({
    sequence: node + at + 1,
    type: 'Element',
    parentSequence: node,
    table,
    field,
    source: field,
  }));
  return [{ sequence: node, type: 'RecordNode', source, table }, ...elements];
}

const HEADER = rows(100, '/*', 'sales_header', [
  'external_id',
  'currency',
  'total',
  'tax',
  'prices_include_tax',
]);
const LINES = rows(200, '/*/lines/*', 'sales_line', [
  'external_id',
  'quantity',
  'unit_price',
  'discount',
  'amount',
]);

function map(order, lines, mapping = { mappings: [...HEADER, ...LINES] }) {
  const numbered = lines.map((line, at) => ({ external_id: at + 1, ...line }));
  return mapDocument(compileItemMapping(mapping), [
    { external_id: 7, currency: 'USD', ...order, lines: numbered },
  ]);
}

test.each([
  ['amount', { quantity: 3, unit_price: '0.335', discount: '0.01' }, { amount: 1 }],
  ['price', { quantity: 3, amount: 1, discount: '0.1' }, { unit_price: 0.36666667 }],
  ['discount', { quantity: 3, unit_price: '0.4', amount: 1 }, { discount: 0.2 }],
])("a line's %s follows from the other two", async (_, line, expected) => {
  const { records, warnings } = await map({ total: 1 }, [line]);
  expect(records.sales_line).toMatchObject([
    { line_no: 10_000, type: 'item', current_quantity: 3, ...expected },
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  ['JPY', '100.5', 101],
  ['KWD', '1.0005', 1.001],
  ['HUF', '1.005', 1.01],
])('an amount in %s is rounded to its smallest unit', async (currency, unit_price, total) => {
  const { records } = await map({ currency, total }, [{ unit_price }]);
  expect(records.sales_line).toMatchObject([{ amount: total }]);
});

test.each([
  [{ total: '11.01', tax: 1 }, 0.01, 0],
  [{ total: '9.99', tax: 1, prices_include_tax: true }, -0.01, 0],
  [{ total: '10.02' }, 0.02, 1],
])(
  'a remainder is a line, with a warning if it is more than rounding: %j',
  async (order, amount, count) => {
    const { records, warnings } = await map(order, [{ unit_price: 10 }]);
    expect(records.sales_line).toMatchObject([
      { amount: 10 },
      { external_id: 'remainder', type: 'other', line_no: 20_000, amount },
    ]);
    expect(warnings).toHaveLength(count);
  },
);

test('an order without a total, or with a line without a price, is rejected', async () => {
  expect((await map({}, [{ amount: 1 }])).rejects[0].message).toContain(
    'order 7, /* (sequence 100): sales_header has no total',
  );
  expect((await map({ total: 1 }, [{}])).rejects[0].message).toContain(
    'has no unit_price or amount',
  );
});

test.each([
  [36, 'sales_header'],
  [50300, 'sales_header'],
  [36, 'web_order'],
])("a user's own table %i %s is left to its mapping", async (no, name) => {
  const fields = [
    { no: 1, name: 'connection', type: 'text' },
    { no: 2, name: 'external_id', type: 'text' },
  ];
  const mapping = {
    tables: [{ no, name, key: ['connection', 'external_id'], fields }],
    mappings: rows(100, '/*', name, ['external_id']),
  };
  expect(await map({}, [], mapping)).toMatchObject({
    rejects: [],
    records: { [name]: [{ connection: 'local', external_id: '7' }] },
  });
});
