import { describe, expect, it } from 'vitest';
import { mapValue } from '../../test/shop.ts';

const through = (field, transform, v, rest = {}) =>
  mapValue(field, { source: 'v', transform }, { v, ...rest });
const gtin = { keepIf: { matches: '^(\\d{8}|\\d{12,14})$', checkDigit: 'gs1' } };
const toKg = (from) => ({ convert: { from, to: 'kg' } });
const images = [
  { url: 'c', order: 10, main: false },
  { url: 'b', order: 9, main: false },
  { url: 'a', order: 11, main: true },
  { url: null, main: false },
];

describe('a transform', () => {
  it.each([
    ['text', ['trim', 'upper'], ' a ', 'A'],
    ['text', 'lower', 'É', 'é'],
    ['text', [{ split: '/' }, 'last'], 'gid://shop/Product/9007199254740993', '9007199254740993'],
    ['text', [{ split: ',' }, 'trim', { join: '|' }], 'a, b,,c', 'a|b|c'],
    ['text', { replace: '.', with: '$&' }, 'a.b.c', 'a$&b$&c'],
    ['text', { replacePattern: '(\\d+)', with: '<$1>' }, 'a1b22', 'a<1>b<22>'],
    ['text', { extract: '-(\\d+)' }, 'a-12', '12'],
    ['text', { extract: '\\d' }, 'a', null],
    ['text', { template: 'SKU-{.}' }, 7, 'SKU-7'],
    ['text', { template: 'SKU-{.}' }, '', ''],
    [
      'text',
      'htmlToText',
      '<p>A &amp;\n <b>B</b></p><script>x<y</script><ul><li>1<li>2</ul>',
      'A & B\n1\n2',
    ],
    ['text', { truncate: 2 }, 'a😀b', 'a😀'],
    [{ type: 'text', length: 2 }, 'truncate', '😀😀😀', '😀😀'],
    [{ type: 'code', length: 3 }, 'truncate', ' aßß', 'ASS'],
    ['text', 'truncate', 'no limit', 'no limit'],
    ['boolean', { valueTable: { DRAFT: true }, otherwise: false }, 'DRAFT', true],
    ['boolean', { valueTable: { DRAFT: true }, otherwise: false }, 'constructor', false],
    ['boolean', { valueTable: { DRAFT: true }, otherwise: false }, undefined, undefined],
    ['text', gtin, '4006381333931', '4006381333931'],
    ['text', gtin, '4006381333932', null],
    ['text', gtin, '17', null],
    ['decimal', { keepIf: { greaterThan: 0 } }, '0.00', null],
    ['decimal', toKg('OUNCES'), 16, 0.45359],
    ['decimal', toKg('Grams'), 1000.005, 1.00001],
    ['decimal', toKg('Tonnes'), '0.3', 300],
    ['decimal', toKg('LBS'), null, null],
    ['decimal', { convert: { from: 'kg', to: 'lb' } }, 1, 2.20462],
    ['decimal', { convert: { from: 'inches', to: 'cm' } }, 2, 5.08],
    ['decimal', { add: 0.2 }, '0.1', 0.3],
    ['decimal', { subtract: { value: '0.1' } }, 0.3, 0.2],
    ['decimal', { subtract: { value: '' } }, 0.3, 0.3],
    ['decimal', { multiply: 0.01 }, 1999, 19.99],
    ['decimal', { divide: 100 }, 1999, 19.99],
    ['decimal', { divide: 100 }, '900719925474099312', '9007199254740993.12'],
    ['decimal', { divide: -3 }, 2, -0.66667],
    ['text', { divide: '0.5' }, 7, '14'],
    ['decimal', { round: 2 }, 1.005, 1.01],
    ['decimal', { numberFormat: '1.234,56' }, '1,234', 1.234],
    ['decimal', { numberFormat: '1,234.56' }, '1,234', 1234],
    ['decimal', { numberFormat: '1 234,56' }, '-1\u00a0234,5', -1234.5],
    ['date', { dateFormat: 'DD/MM/YYYY' }, '03/04/2026', '2026-04-03'],
    ['date', { dateFormat: 'MMM D, YYYY' }, 'March 4, 2026', '2026-03-04'],
    ['datetime', { dateFormat: 'unix' }, 1767225600, '2026-01-01T00:00:00.000Z'],
    [
      'datetime',
      { dateFormat: 'M/D/YYYY h:mm A', timezone: 'America/New_York' },
      '7/4/2026 12:30 AM',
      '2026-07-04T04:30:00.000Z',
    ],
    [
      'datetime',
      { dateFormat: 'iso', timezone: 'UTC' },
      '2026-01-01 10:00',
      '2026-01-01T10:00:00.000Z',
    ],
    ['json', { as: 'decimal' }, '1.50', 1.5],
    ['decimal', 'min', ['10.00', null, '9.50'], 9.5],
    ['decimal', 'max', ['10.00', '9.50'], 10],
    ['decimal', 'min', [], null],
    ['decimal', 'sum', [0.1, 0.2], 0.3],
    ['integer', 'count', [], 0],
    ['text', 'only', ['a'], 'a'],
    ['text', 'only', ['a', null], null],
    ['text', [{ pick: 'sku' }, 'first'], [{}, { sku: 'second' }], undefined],
    [
      'json',
      [{ where: { source: 'url', exists: true } }, { sortBy: ['-main', 'order'] }, { pick: 'url' }],
      images,
      ['a', 'b', 'c'],
    ],
    ['json', { pick: 'order' }, images, [10, 9, 11]],
    [
      'json',
      { pickObject: { src: 'url', n: { source: 'order', default: 0 } } },
      images.slice(2),
      [
        { src: 'a', n: 11 },
        { src: null, n: 0 },
      ],
    ],
    [
      'json',
      { toObject: { name: 'main', value: 'url' } },
      images,
      { false: ['c', 'b', null], true: 'a' },
    ],
  ])('into %j, %j turns %j into %j', (field, transform, value, expected) => {
    expect(through(field, transform, value)).toEqual(expected);
  });

  it.each([
    [{ valueTable: { a: 1 } }, 'b', "not in the row's valueTable (a)"],
    [toKg({ source: 'unit' }), 1, 'its unit is absent'],
    [toKg({ parameter: 'unit' }), 1, 'the parameter unit is absent'],
    [{ numberFormat: '1,234.56' }, '12,34', 'not a number written as'],
    [{ dateFormat: 'DD/MM/YYYY' }, '31/04/2026', 'not a date written as'],
    [{ dateFormat: 'iso', timezone: 'Europe/Berlin' }, '2026-10-25T02:30', 'happened twice'],
    [{ dateFormat: 'iso', timezone: 'Europe/Berlin' }, '2026-03-29T02:30', 'never happened'],
    ['min', ['9,90', '10,00'], 'is ambiguous'],
    [{ keepIf: { greaterThan: 0 } }, 'call us', 'is not a decimal'],
  ])('%j rejects %j', (transform, value, reason) => {
    expect(through('text', transform, value).rejected).toContain(reason);
  });

  it('reads a unit beside the value', () => {
    expect(through('decimal', toKg({ source: 'unit' }), 2, { unit: 'POUNDS' })).toBe(0.90718);
  });
});

describe('a value', () => {
  it.each([
    [{ value: 'x' }, {}, 'x'],
    [{ value: null }, {}, null],
    [{ parameter: 'shop' }, {}, 'web'],
    [{ parameter: 'toString' }, {}, undefined],
    [{ position: { start: 10000, step: 10000 } }, {}, '10000'],
    [{ source: 'a', default: 'd' }, { a: ' ' }, 'd'],
    [{ source: 'a', default: 'd' }, { a: 0 }, '0'],
    [{ firstOf: ['a', 'b'] }, { a: '', b: false }, 'false'],
    [{ firstOf: ['a', 'b'] }, { b: null }, null],
    [{ firstOf: ['a', 'b'] }, {}, undefined],
    [{ template: '{{{a}}} / {b}' }, { a: 'x', b: 2 }, '{x} / 2'],
    [{ template: '{a} / {b}' }, { a: 'x' }, undefined],
    [{ value: 'x', default: 'd', filter: { source: 'a', exists: true } }, {}, undefined],
  ])('%j of %j is %j', (row, content, expected) => {
    expect(mapValue('text', row, content, { parameters: { shop: 'web' } })).toBe(expected);
  });

  it.each([{}, { a: null }, { a: ' ' }])('that is required rejects %j', (content) => {
    expect(mapValue('text', { source: 'a', required: true }, content).rejected).toContain(
      'out is required, but is empty',
    );
  });
});

describe('a condition', () => {
  it.each([
    [{ equals: 5 }, '5.0', true],
    [{ equals: '5' }, '5.0', false],
    [{ equals: false }, 'false', true],
    [{ equals: null }, '', true],
    [{ equals: 'sale' }, ['new', 'sale'], true],
    [{ equals: { source: 'w' } }, 3, true],
    [{ notEquals: 'sale' }, undefined, true],
    [{ in: ['a', 1] }, '1', true],
    [{ notIn: ['a'] }, ['a', 'b'], false],
    [{ exists: true }, null, false],
    [{ exists: true }, '', true],
    [{ empty: true }, [], true],
    [{ empty: true }, 0, false],
    [{ greaterThan: 9, atMost: 10 }, '10', true],
    [{ lessThan: 1 }, null, false],
    [{ lessThan: { source: 'w' } }, '10', false],
    [{ atLeast: '2026-01-01T00:00:00Z' }, '2025-12-31T23:30:00-01:00', true],
    [{ matches: '^a' }, 'ba', false],
    [{ transform: 'count', equals: 2 }, [1, 2], true],
  ])('%j of %j is %s', (test, v, expected) => {
    expect(mapValue('boolean', { test: { source: 'v', ...test } }, { v, w: 3 })).toBe(expected);
  });

  it('combines with all, any and not', () => {
    const [yes, no] = [true, false].map((exists) => ({ source: 'v', exists }));
    const holds = (test) => mapValue('boolean', { test }, { v: 1 });
    expect([{ all: [yes, no] }, { any: [no, yes] }, { not: { any: [no] } }].map(holds)).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe('a lookup', () => {
  const step = { lookup: 'extension', by: 'id', take: 'item_no' };
  const lookup = ({ table, by, take }) => (by.id === '7' ? `${table.name}.${take}` : undefined);
  const look = (transform, v) => mapValue('text', { source: 'v', transform }, { v }, { lookup });

  it("asks in the field's own spelling", () => {
    expect(look(step, 7)).toBe('extension.item_no');
  });

  it('rejects what it cannot find, unless told otherwise', () => {
    expect(look(step, 8).rejected).toContain('the id of no row in extension');
    expect(look({ ...step, otherwise: null }, 8)).toBeNull();
  });
});

describe('a processor', () => {
  const call = (run) =>
    mapValue(
      'text',
      { source: 'v', transform: { processor: 'run', options: '!' } },
      { v: 'a', w: 'b' },
      { processors: { run } },
    );

  it('is given the value, the element and its options', () => {
    expect(call((value, { element, options }) => value + element.w + options)).toBe('ab!');
  });

  it.each([
    [() => JSON.parse('{'), 'failed in the processor run'],
    [async () => 'late', 'must not be async'],
    [() => Number.NaN, 'it returned NaN'],
  ])('that misbehaves rejects the unit', (run, reason) => {
    expect(call(run).rejected).toContain(reason);
  });
});
