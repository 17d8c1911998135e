import { describe, expect, it } from 'vitest';
import { element, node, rowsOf, TABLES } from '../test/shop.ts';
import { mappingToYaml, parseMapping } from './files/index.ts';
import { compileMapping } from './index.ts';
import { drawMermaid, drawTree, outlineOf } from './tools/index.ts';

const BASE = {
  mappings: [
    node(100, '/goods', 'item'),
    element(110, 'sku', 'item', 'no'),
    element(120, 'name', 'item', 'description'),
    element(125, 'sku', 'item', 'description'),
    element(130, 'maker', 'item', 'attributes', { key: 'maker' }),
    element(140, 'sku', 'item', 'attributes', { key: 'sku' }),
    node(300, '/goods/sizes', 'variant', { parentSequence: 100 }),
    element(310, 'code', 'variant', 'code'),
  ],
};
const GOODS = {
  goods: [
    { sku: 'oar', name: 'Oar', slug: '', maker: 'Ash', cost: '4.567', sizes: [{ code: 's' }] },
  ],
};
const OAR = { no: 'OAR', description: 'Oar', attributes: { maker: 'Ash', sku: 'oar' } };

function compile(own, others = {}) {
  const files = { base: BASE, ...others };
  const read = (name, definition) => parseMapping(mappingToYaml(definition), name);
  return compileMapping(read('own', { extends: 'base', ...own }), {
    tables: TABLES,
    provided: { connection: 'web' },
    findExtended: (name) => (files[name] ? read(name, files[name]) : `No ${name}.`),
  });
}
const rows = (own, others) => rowsOf(compile(own, others).run(GOODS));

describe('extends', () => {
  it('gives the same rows when it adds nothing', () => {
    expect(rows({})).toEqual({ item: [OAR], variant: [{ item_no: 'OAR', code: 'S' }] });
  });

  it.each([1, 100, 110, 190, 300, 310, 9000])('adds a row whose sequence is %i', (sequence) => {
    const own = { mappings: [element(sequence, 'cost', 'item', 'price')] };
    expect(rows(own).item).toEqual([{ ...OAR, price: 4.567 }]);
    expect(compile(own).warnings).toEqual([]);
  });

  it('replaces every earlier row for the field, even with a blank', () => {
    const mappings = [element(900, 'slug', 'item', 'description')];
    expect(rows({ mappings }).item).toEqual([{ ...OAR, description: '' }]);
  });

  it('keeps its own rows for one field as alternatives', () => {
    const mappings = [
      element(1, 'slug', 'item', 'description'),
      element(2, 'maker', 'item', 'description'),
    ];
    expect(rows({ mappings }).item[0].description).toBe('Ash');
  });

  it('replaces one key of a JSON field, or all of it', () => {
    const attributes = (rest) =>
      rows({ mappings: [element(1, 'name', 'item', 'attributes', rest)] }).item[0].attributes;
    expect(attributes({ key: 'maker' })).toEqual({ maker: 'Oar', sku: 'oar' });
    expect(attributes({})).toBe('Oar');
  });

  it('removes an Element, and a node with all below it', () => {
    expect(rows({ remove: [120, 300] })).toEqual({ item: [{ ...OAR, description: 'oar' }] });
    expect(() => compile({ remove: [100] })).toThrow('no RecordNode');
    expect(() => compile({ remove: [121] })).toThrow('own:3: No extended row has sequence 121.');
  });

  it('lets a Parent Sequence name an extended node whose number it uses itself', () => {
    const mappings = [
      node(100, 'sizes', 'extension', { parentSequence: 100 }),
      element(110, 'code', 'extension', 'id', { parentSequence: 100 }),
      element(300, 'code', 'variant', 'description', { parentSequence: 300 }),
    ];
    expect(compile({ mappings }).warnings).toEqual([]);
    expect(rows({ mappings })).toMatchObject({
      extension: [{ id: 's', item_no: 'OAR', variant_code: 'S' }],
      variant: [{ description: 's' }],
    });
    const diagram = drawMermaid(outlineOf(compile({ mappings })));
    expect(diagram).toContain('  s100 --> s100_');
  });

  it('gives a row with no Parent Sequence to each extended RecordNode of its table', () => {
    const twice = {
      extends: 'base',
      mappings: [
        node(400, '/goods', 'variant', { parentSequence: 100 }),
        element(410, 'sku', 'variant', 'code'),
      ],
    };
    const mappings = [element(1, undefined, 'variant', 'description', { value: 'x' })];
    const { variant } = rows({ extends: 'twice', mappings }, { twice });
    expect(variant.map(({ description }) => description)).toEqual(['x', 'x']);
  });

  it('says which file a row and a problem are from', () => {
    const mapping = compile({ mappings: [element(120, 'maker', 'item', 'price')] });
    expect(drawTree(outlineOf(mapping))).toEqual(
      expect.arrayContaining([
        '├─ 120 description <- name  (base)',
        '├─ 120 price <- maker  (own)',
      ]),
    );
    expect(mapping.run(GOODS)[0].problems).toMatchObject([{ sequence: 120, file: 'own' }]);
  });

  it('refuses a cycle, a missing mapping and a stray remove', () => {
    const a = { extends: 'own' };
    expect(() => compile({ extends: 'a' }, { a, own: { extends: 'a' } })).toThrow(
      'own -> a -> own',
    );
    expect(() => compile({ extends: 'lost' })).toThrow('own:1: No lost.');
    expect(() => compile({ extends: ['base'] })).toThrow('"extends" must name one');
    expect(() => compile({ ...BASE, extends: undefined, remove: [1] })).toThrow('under "extends"');
  });

  it('has a fingerprint that follows what it extends and removes', () => {
    const base = { mappings: BASE.mappings.slice(0, -2) };
    const all = [compile({}), compile({ remove: [120] }), compile({}, { base })];
    expect(new Set(all.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  });

  it('extends a definition in code', () => {
    const mapping = compileMapping(
      { extends: BASE, remove: [300], mappings: [] },
      { tables: TABLES },
    );
    expect(rowsOf(mapping.run(GOODS))).toEqual({ item: [OAR] });
  });
});

describe('fields', () => {
  const extend = (table, ...fields) => compile({ tables: [{ extends: table, fields }] });
  const fieldsOf = ({ tables }, name) => tables.find((table) => table.name === name).fields;

  it('numbers those that have no number around those that do', () => {
    const mapping = extend(
      'item',
      { name: 'a', type: 'text' },
      { no: 50000, name: 'b', type: 'text' },
    );
    expect(fieldsOf(mapping, 'item').slice(-2)).toMatchObject([{ no: 50001 }, { no: 50000 }]);
  });

  it("changes a built-in field's type", () => {
    const own = (field) => ({
      tables: [{ extends: 'item', fields: [{ name: 'price', ...field }] }],
      mappings: [element(1, 'cost', 'item', 'price')],
    });
    expect(rows(own({ type: 'decimal', scale: 2 })).item[0].price).toBe(4.57);
    expect(rows(own({ no: 18, type: 'text' })).item[0].price).toBe('4.567');
    expect(() => compile(own({ no: 19, type: 'text' }))).toThrow('repeats the number or name');
  });

  it('changes the fields that relate to a changed one', () => {
    const mapping = extend('item', { name: 'no', type: 'code', length: 50 });
    expect(fieldsOf(mapping, 'variant')[1]).toMatchObject({ length: 50, relation: 'item.no' });
  });

  it('refuses another type for a key, or for what the engine writes', () => {
    expect(() => extend('item', { name: 'no', type: 'integer' })).toThrow('must stay code');
    expect(() => extend('extension', { name: 'connection', type: 'json' })).toThrow(
      'must stay text',
    );
  });
});

it('takes an empty description for none', () => {
  const mappings = [element(1, 'cost', 'item', 'price', { description: null })];
  expect(compileMapping({ extends: BASE, mappings }, { tables: TABLES }).warnings).toEqual([]);
});
