import { describe, expect, it } from 'vitest';
import { compile, element, list, node, rowsOf, TABLES } from '../test/shop.ts';
import { compileMapping, fillRelations } from './index.ts';

const P = '/products/product';
const V = `${P}/variants/variant`;
const items = [
  list(10, '/products'),
  node(100, P, 27, { parentSequence: 10 }),
  element(110, `${P}/sku`, 27, 1),
];
const extension = [node(200, P, 50100, { parentSequence: 10 }), element(210, `${P}/id`, 50100, 1)];
const variants = (rest) => [node(300, V, 5401, rest), element(310, `${V}/sku`, 5401, 1)];
const mug = { id: 7, sku: 'mug', variants: [{ sku: 'red' }, { sku: 'blue' }] };
const mugRows = {
  item: [{ no: 'MUG' }],
  extension: [{ id: '7', item_no: 'MUG' }],
  variant: [
    { item_no: 'MUG', code: 'RED' },
    { item_no: 'MUG', code: 'BLUE' },
  ],
};
const map = (rows, ...products) => rowsOf(compile(rows).run({ products }));

describe('Parent Sequence', () => {
  it.each([100, 200, 0, undefined])(
    '%s makes each child once, under its item',
    (parentSequence) => {
      const rows = [...items, ...extension, ...variants({ parentSequence })];
      expect(map(rows, mug)).toEqual(mugRows);
      expect(compile(rows).warnings).toEqual([]);
    },
  );

  it('when absent, picks the parent that the table relates to', () => {
    const rows = [node(50, P, 50100), element(51, `${P}/id`, 50100, 1), ...items, ...variants()];
    const { nodes } = compile(rows);
    expect(nodes.find(({ sequence }) => sequence === 300).parent.sequence).toBe(100);
  });

  it('writes a related record first, whatever the sequences', () => {
    const [unit] = compile([node(1, P, 50100), element(2, 'id', 50100, 1), ...items]).run({
      products: [mug],
    });
    expect(unit.records.map(({ node }) => node.table.name)).toEqual(['item', 'extension']);
  });

  it.each([
    [999, 'names no row'],
    [110, 'is an Element'],
    [10, 'is the root'],
    [400, 'is at /orders'],
  ])('%s filters the child out, with a warning', (parentSequence, fault) => {
    const rows = [...items, list(400, '/orders'), ...variants({ parentSequence })];
    expect(map(rows, mug)).toEqual({ item: [{ no: 'MUG' }] });
    expect(compile(rows).warnings).toEqual([
      expect.stringMatching(`^sequence 300: .*${fault}.*Set parentSequence to 100`),
    ]);
  });

  it('passes through a nested TableNode', () => {
    const nested = list(290, `${P}/variants`, { parentSequence: 100 });
    for (const parentSequence of [290, 0]) {
      expect(map([...items, ...extension, nested, ...variants({ parentSequence })], mug)).toEqual(
        mugRows,
      );
    }
  });

  it('may name a RecordNode on the same path, whose filter then applies', () => {
    const rows = [
      node(100, P, 27, { filter: { source: 'id', equals: 7 } }),
      element(110, 'sku', 27, 1),
      node(200, P, 50100, { parentSequence: 100 }),
      element(210, 'id', 50100, 1),
    ];
    expect(map(rows, mug, { id: 8, sku: 'cup' }).extension).toEqual(mugRows.extension);
  });

  it('may be quoted, and is what a relative path starts from', () => {
    const child = node('300', 'variants/variant', '5401', { parentSequence: '100' });
    expect(map([...items, ...extension, child, element(310, 'sku', 5401, 1)], mug)).toEqual(
      mugRows,
    );
  });

  it('loads sequence 0 with a warning', () => {
    const rows = [node(0, P, 27), element(110, `${P}/sku`, 27, 1)];
    expect(map(rows, mug)).toEqual({ item: [{ no: 'MUG' }] });
    expect(compile(rows).warnings).toEqual([expect.stringContaining('sequence 0')]);
  });
});

describe('an Element', () => {
  it('of the wrong table is filtered out, with a warning', () => {
    const stray = element(130, `${P}/id`, 50100, 1);
    expect(map([...items, stray], mug)).toEqual({ item: [{ no: 'MUG' }] });
    expect(compile([...items, stray]).warnings[0]).toMatch(
      /^sequence 130: .*Change its table to item/,
    );
    expect(
      compile([...items, ...extension, { ...stray, parentSequence: 100 }]).warnings[0],
    ).toMatch(/^sequence 130: .*Set parentSequence to 200/);
  });

  it("of the wrong table takes no field from a later sibling's own Element", () => {
    const stray = element(130, `${P}/sku`, 50100, 1);
    const rows = [...items, ...extension];
    expect(map([...rows, stray], mug)).toEqual(map(rows, mug));
    expect(compile([...rows, stray]).warnings).toEqual([
      expect.stringMatching(/^sequence 130: .*follows RecordNode 100.*parentSequence to 200/),
    ]);
    expect(map([...rows, { ...stray, parentSequence: 200 }], mug)).not.toEqual(map(rows, mug));
  });

  it("reads an ancestor's value only if it names its RecordNode", () => {
    const inherited = element(320, `${P}/id`, 5401, 3);
    const rows = [...items, ...variants()];
    expect(compile([...rows, inherited]).warnings[0]).toMatch(/set parentSequence to 300/);
    const { variant } = map([...rows, { ...inherited, parentSequence: 300 }], mug, {
      ...mug,
      id: 8,
    });
    expect(variant.map(({ description }) => description)).toEqual(['7', '7', '8', '8']);
  });

  it('can count the list that its own element is in', () => {
    const count = element(320, '..', 5401, 3, { transform: 'count' });
    const { variant } = map([...items, ...variants(), count], mug);
    expect(variant.map(({ description }) => description)).toEqual(['2', '2']);
  });

  it('reads a value outside the list', () => {
    const mapping = compile([...items, element(120, '/meta/shop', 27, 3, { parentSequence: 100 })]);
    const { item } = rowsOf(mapping.run({ meta: { shop: 'web' }, products: [mug] }));
    expect(item).toEqual([{ no: 'MUG', description: 'web' }]);
  });

  it('yields to an earlier one with a usable value', () => {
    const rows = [...items, element(120, 'title', 27, 3), element(121, 'name', 27, 3)];
    const { item } = map(
      rows,
      { sku: 'a', title: 'T', name: 'N' },
      { sku: 'b', title: ' ', name: 'N' },
      { sku: 'c', name: null },
      { sku: 'd' },
    );
    expect(item.map(({ description }) => description)).toEqual(['T', 'N', null, undefined]);
  });

  it('fills one key of a JSON field', () => {
    const rows = [
      ...items,
      element(120, 'tags', 27, 20, { key: 'tags' }),
      element(121, 'brand', 27, 20, { key: '__proto__' }),
    ];
    const { item } = map(rows, { sku: 'a', tags: ['x\0'], brand: 'B' }, { sku: 'b' });
    expect(JSON.stringify(item)).toBe(
      '[{"no":"A","attributes":{"tags":["x"],"__proto__":"B"}},{"no":"B"}]',
    );
  });

  it('can be written on insert only', () => {
    const { nodes } = compile([...items, element(120, 'name', 27, 3, { insertOnly: true })]);
    expect([...nodes[0].insertOnly]).toEqual(['description']);
  });
});

describe('a unit', () => {
  const rows = [...items, element(120, `${P}/price`, 27, 18), ...variants()];

  it('has all its problems, and spoils no other', () => {
    const bad = { sku: 'cup', price: 'call us', variants: [{ sku: ' ' }, 5] };
    const [good, spoiled] = compile(rows).run({ products: [mug, bad] });
    expect(good.problems).toEqual([]);
    expect(spoiled.problems).toMatchObject([
      { path: '/products/1/price', source: `${P}/price`, sequence: 120, value: 'call us' },
      { path: '/products/1/variants/0/sku', sequence: 310, reason: expect.stringContaining('key') },
      { path: '/products/1/variants/1', sequence: 300, value: 5 },
    ]);
  });

  it.each([null, 'text', 3, [mug]])('is rejected if its element is %j', (stray) => {
    const units = compile(rows).run({ products: [stray, mug] });
    expect(units.map(({ problems }) => problems.length)).toEqual([1, 0]);
  });

  it('tells an absent child list from an empty one', () => {
    const products = [undefined, [], null, '', { '@count': '0' }].map((variants) => ({
      sku: 'a',
      variants,
    }));
    const units = compile(rows).run(JSON.parse(JSON.stringify({ products })));
    expect(units.map(({ unlisted }) => unlisted.map(({ sequence }) => sequence))).toEqual([
      [300],
      [],
      [],
      [],
      [],
    ]);
  });

  it('can be isolated and mapped again, keeping its position', () => {
    const mapping = compile([
      ...items,
      element(120, undefined, 27, 18, { position: true }),
      node(200, '/links/link', 50100),
      element(210, 'id', 50100, 1),
    ]);
    const [, second] = mapping.run({
      page: 2,
      products: [mug, { sku: 'cup' }],
      links: [{ id: 1 }],
    });
    expect(second.isolate()).toEqual({ page: 2, products: [{ sku: 'cup' }], links: [] });
    const again = mapping.run(second.isolate(), { firstIndex: second.index });
    expect(rowsOf(again)).toEqual({ item: [{ no: 'CUP', price: 2 }] });
  });
});

describe('relations', () => {
  const sibling = [
    node(400, V, 50100, { parentSequence: 100 }),
    element(410, `${V}/sku`, 50100, 1),
  ];

  it('give null where the record was filtered out', () => {
    const filter = { source: 'sku', notEquals: 'red' };
    expect(map([...items, ...variants({ filter }), ...sibling], mug).extension).toEqual([
      { id: 'red', item_no: 'MUG', variant_code: null },
      { id: 'blue', item_no: 'MUG', variant_code: 'BLUE' },
    ]);
  });

  it("to a row's own table mean its parent", () => {
    const fields = [
      { no: 1, name: 'id', type: 'integer' },
      { no: 2, name: 'parent', type: 'integer', relation: 'category.id' },
    ];
    const mapping = compileMapping({
      tables: [{ no: 1, name: 'category', key: ['id'], fields }],
      mappings: [
        node(1, '/', 1),
        element(2, '/id', 1, 1),
        node(3, '/children', 1),
        element(4, '/children/id', 1, 1),
      ],
    });
    expect(rowsOf(mapping.run({ id: 1, children: [{ id: 2 }] })).category).toEqual([
      { id: 1 },
      { id: 2, parent: 1 },
    ]);
  });
});

describe("the engine's part", () => {
  const options = { assigned: ['item.no'], provided: { connection: 'web' } };
  const rows = [...items, element(111, `${P}/handle`, 27, 1, { link: false }), ...extension];

  it('is to choose among the candidates, which are never rejected', () => {
    const long = 'x'.repeat(40);
    const units = compile(rows, options).run({
      products: [
        { id: 1, sku: long, handle: ' h ' },
        { id: 2, sku: '' },
      ],
    });
    expect(units.flatMap(({ problems }) => problems)).toEqual([]);
    expect(units.map(({ records }) => records[0].candidates)).toEqual([
      [
        { value: long.toUpperCase(), link: true, sequence: 110 },
        { value: 'H', link: false, sequence: 111 },
      ],
      [],
    ]);
  });

  it('is to fill relations again once it has chosen', () => {
    const [item, link] = compile(rows, options).run({ products: [mug] })[0].records;
    expect(link.values).toEqual({ id: '7', connection: 'web' });
    item.values.no = 'MUG-2';
    fillRelations(link);
    expect(link.values.item_no).toBe('MUG-2');
  });
});

describe('a compiled mapping', () => {
  it('knows the keys that it reads', () => {
    const cheapest = element(120, `${P}/variants/price`, 27, 18, { transform: 'min' });
    const mapping = compile([...items, cheapest, ...variants()]);
    expect(mapping.keysRead(P)).toEqual(['sku', 'variants']);
    expect(mapping.keysRead(V).toSorted()).toEqual(['price', 'sku']);
    expect(compile([...items, element(120, '.', 27, 20)]).keysRead(P)).toBeUndefined();
  });

  it('has outlines only if nothing outside an element bears on its records', () => {
    const hasOutline = (...rows) =>
      compileMapping(
        { tables: TABLES, mappings: [...items, ...variants({ parentSequence: 100 }), ...rows] },
        { processors: { now: () => Date.now() } },
      ).outline !== undefined;
    const describing = (value) => element(120, undefined, 27, 3, { parentSequence: 100, ...value });
    const lookup = { lookup: 'item', by: 'no', take: 'no' };

    expect(hasOutline(describing({ source: `${P}/name` }))).toBe(true);
    expect(hasOutline(describing({ parameter: 'shop' }))).toBe(true);
    expect(
      hasOutline(element(320, undefined, 5401, 1, { parentSequence: 300, position: true })),
    ).toBe(true);
    for (const value of [
      { source: '/shop' },
      { template: '{../../shop}' },
      { source: 'name', filter: { source: '/open', equals: true } },
      { position: true },
      { source: 'name', transform: lookup },
      { source: 'name', transform: { processor: 'now' } },
    ]) {
      expect(hasOutline(describing(value)), JSON.stringify(value)).toBe(false);
    }
  });

  it('has a fingerprint that follows meaning, not layout', () => {
    const reworded = items.map((row) =>
      Object.fromEntries(Object.entries({ ...row, description: 'A note' }).reverse()),
    );
    expect(compile(reworded.reverse()).fingerprint).toBe(compile(items).fingerprint);
    expect(compile([...items, ...extension]).fingerprint).not.toBe(compile(items).fingerprint);
  });

  it('lists its tables with parents first, extended as declared', () => {
    const { tables } = compileMapping(
      {
        tables: [{ extends: 'item', fields: [{ no: 900, name: 'brand', type: 'Text' }] }],
        mappings: [...extension, ...items, ...variants()],
      },
      { tables: TABLES },
    );
    expect(tables.map(({ name }) => name)).toEqual(['item', 'variant', 'extension']);
    expect(tables[0].fields.at(-1)).toEqual({ no: 900, name: 'brand', type: 'text' });
  });

  it('explains each value', () => {
    const mapping = compile([...items, element(120, 'name', 27, 3, { default: '?' })]);
    expect(mapping.run({ products: [mug] }, { explain: true })[0].records[0].origins).toEqual([
      { field: 'no', sequence: 110, from: '/products/0/sku' },
      { field: 'description', sequence: 120, from: 'default' },
    ]);
  });
});
