import { describe, expect, it } from 'vitest';
import { compile, element, mapValue, node, rowsOf } from '../../test/shop.ts';
import { joinPath, resolvePath, splitPath } from './paths.ts';

const fields = [
  { space: 'custom', key: 'wood', value: 'ash' },
  { space: 'other', key: 'wood', value: 'elm' },
  { space: 'custom', key: 'a/b c', value: ['x'], id: 7, kind: { name: 'tag' } },
];

describe('[key=value]', () => {
  it.each([
    ['text', 'fields[space=custom][key=wood]/value', 'ash'],
    ['text', 'fields[ space = "other" ]/value', 'elm'],
    ['text', 'fields[key=wood]/1/value', 'elm'],
    ['text', 'fields[key=wood]/2/value', null],
    ['text', 'fields[key=Wood]/value', null],
    ['text', 'fields[id=7]/key', 'a/b c'],
    ['text', 'fields[kind/name=tag]/id', '7'],
    ['text', 'none[key=wood]/value', null],
    ['text', 'absent[key=wood]/value', undefined],
    ['text', 'lone[key=wood]/value', 'ash'],
    ['text', 'notes[key=wood]/value', 'ash'],
    ['text', 'odd~2a=b]', 'literal'],
    ['json', 'fields[key=a/b c]/value', ['x']],
    ['json', 'fields[key=wood]/value', ['ash', 'elm']],
    ['json', 'fields[key=iron]/value', null],
  ])('reads a %s from %s', (type, source, expected) => {
    const notes = { note: fields[0] };
    const content = { fields, none: [], lone: fields[0], notes, 'odd[a=b]': 'literal' };
    expect(mapValue(type, { source }, content)).toEqual(expected);
  });

  it('rejects several where one is wanted, and gives a list step all of them', () => {
    const source = 'fields[key=wood]/value';
    expect(mapValue('text', { source }, { fields }).rejected).toContain('list');
    expect(mapValue('text', { source, transform: { join: '+' } }, { fields })).toBe('ash+elm');
  });

  it("picks a RecordNode's elements", () => {
    const mapping = compile([
      node(1, '/goods[kind=real]', 'item'),
      element(2, 'sku', 'item', 'no'),
      node(3, 'sizes[on=true]', 'variant', { parentSequence: 1 }),
      element(4, 'code', 'variant', 'code'),
      element(5, '../sku', 'variant', 'description'),
    ]);
    const sizes = [{ code: 's' }, { code: 'm', on: true }];
    const units = mapping.run({ goods: [{ sku: 'a' }, { sku: 'b', kind: 'real', sizes }] });
    expect(rowsOf(units)).toEqual({
      item: [{ no: 'B' }],
      variant: [{ item_no: 'B', code: 'M', description: 'b' }],
    });
    expect(units[0].records[1].path).toBe('/goods/1/sizes/1');
    expect(mapping.keysRead('/goods').toSorted()).toEqual(['kind', 'sizes', 'sku']);
  });

  it.each(['/a/b[c=d/e][f=g]/h', '/[a=b]/c', '/a~2b=c]', '/a[0]'])(
    'prints %s as written',
    (path) => {
      expect(joinPath(splitPath(path))).toBe(path);
      expect(resolvePath(path, [])).toEqual(splitPath(path));
    },
  );
});
