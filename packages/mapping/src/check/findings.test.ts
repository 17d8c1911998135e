import { describe, expect, it } from 'vitest';
import { element, errorsOf, node } from '../../test/shop.ts';
import { parseMapping } from '../files/index.ts';

const base = [node(100, '/data', 27), element(110, '/data/sku', 27, 1)];
const withRow = (row) =>
  errorsOf({ mappings: [...base, { ...element(120, 'name', 27, 3), ...row }] });
const withTable = (table) => errorsOf({ tables: [table], mappings: base });
const id = { no: 1, name: 'id', type: 'code' };

describe('a mapping is refused', () => {
  it.each([
    [{ sequence: -1 }, 'must not be negative'],
    [{ sequence: 110 }, 'is repeated'],
    [{ sequence: 1.5 }, 'must be a whole number'],
    [{ sequence: undefined }, 'sequence is missing'],
    [{ parentSequence: 120 }, 'cycle: 120 -> 120'],
    [{ type: 'Elemnt' }, 'Did you mean Element?'],
    [{ table: 'itme' }, 'Did you mean item?'],
    [{ table: 99 }, 'Use one of: item (27)'],
    [{ field: 'descripton' }, 'Did you mean description?'],
    [{ parent_sequence: 100 }, 'Did you mean parentSequence?'],
    [{ source: undefined }, 'has no origin'],
    [{ value: 1 }, 'source and value'],
    [{ key: 'a' }, 'Only a json field has keys'],
    [{ required: 'yes' }, 'must be true or false'],
    [{ transform: 'uper' }, 'Did you mean upper?'],
    [{ transform: ['trim', { splitt: ',' }] }, 'Did you mean split?'],
    [{ transform: 'split' }, 'takes options'],
    [{ transform: { replace: 'a' } }, 'with is missing'],
    [{ transform: [{ split: 1 }] }, 'split is 1, but must be text'],
    [{ transform: { valueTable: {}, otherwize: 1 } }, 'Did you mean otherwise?'],
    [{ transform: { keepIf: { equal: 1 } } }, 'Did you mean equals?'],
    [{ transform: { pick: { sorce: 'a' } } }, 'Did you mean source?'],
    [{ transform: { extract: '(' } }, 'Invalid regular expression'],
    [{ transform: { convert: { from: 'cm', to: 'kg' } } }, 'not a unit of mass'],
    [{ transform: { dateFormat: 'DD/mm/YYYY' } }, 'Minutes are mm'],
    [{ transform: { dateFormat: 'iso', timezone: 'Mars' } }, 'Unknown timezone'],
    [{ transform: { processor: 'constructor' } }, 'under plugins'],
    [{ transform: { lookup: 27, by: 'sku', take: 1 } }, 'Unknown field "sku"'],
    [{ filter: { source: 'a' } }, 'tests nothing'],
  ])('for the row %j', (row, message) => {
    expect(withRow(row)[0]).toContain(message);
  });

  it.each([
    [{ no: 1, name: 'item', key: ['id'], fields: [id] }, 'item (27) has this name'],
    [{ no: 1, name: 'a"b', key: ['id'], fields: [id] }, 'must be a letter'],
    [{ no: 1, name: 't', key: ['no'], fields: [id] }, 'Unknown field "no"'],
    [{ no: 1, name: 't', key: ['id'], fields: [id, id] }, 'repeats the number or name'],
    [{ no: 1, name: 't', key: ['id'], fields: [{ ...id, type: 'money' }] }, 'must be one of: code'],
    [
      { no: 1, name: 't', key: ['id'], fields: [{ ...id, relation: 'item.nr' }] },
      'Did you mean no?',
    ],
    [
      { no: 1, name: 't', key: ['id'], fields: [{ ...id, relation: 'item.price' }] },
      'Give it that type',
    ],
    [{ extends: 'item', fields: [id] }, 'repeats the number or name of no (1)'],
  ])('for the table %j', (table, message) => {
    expect(withTable(table)).toEqual([expect.stringContaining(message)]);
  });

  it('for a cycle of RecordNodes, once', () => {
    const mappings = [
      node(1, '/a', 27, { parentSequence: 2 }),
      node(2, '/a', 5401, { parentSequence: 1 }),
    ];
    expect(errorsOf({ mappings })).toEqual([expect.stringContaining('1 -> 2 -> 1')]);
  });

  it.each([null, [], {}, { mappings: [] }, { mappings: [5] }])('when it is %j', (definition) => {
    expect(errorsOf(definition)).toHaveLength(1);
  });

  it('with every fault at once, each with its file, line and sequence', () => {
    const text = `mappings:
  - { sequence: 100, type: recordnode, source: /data, table: ITEM }
  - sequence: 110
    type: Element
    source: /data/sku
    table: item
    field: number
  - { sequence: 120, type: Element, table: 27, field: 3, sorce: /data/name }
  - { sequence: 110, type: Element, source: /data/id, table: 27, field: 1 }
`;
    expect(errorsOf(parseMapping(text, 'm.yaml'))).toEqual([
      expect.stringMatching(/^m.yaml:7: sequence 110: Unknown field "number"/),
      'm.yaml:8: sequence 120: Unknown key "sorce". Did you mean source?',
      expect.stringMatching(/^m.yaml:9: sequence 110: This sequence is repeated/),
    ]);
  });
});
