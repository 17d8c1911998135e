import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BodyError, parseXml, stringifyXml } from '../index.ts';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

it.each([
  ['one child', '<a><b>007</b></a>', { b: '007' }],
  ['repeated children', '<a>\n <b>1</b> <c/> <b>2</b>\n</a>', { b: ['1', '2'], c: '' }],
  ['an empty list, laid out', '<a>\r\n</a>', ''],
  ['spaces in text', '<a> x </a>', ' x '],
  ['attributes and text', '<a id="1">x</a>', { '@id': '1', '#text': 'x' }],
  ['text beside children', '<a>x<b/>y</a>', { b: '', '#text': 'xy' }],
  ['CDATA, laid out', '<a>\n  <![CDATA[<b>&]]>\n</a>', '<b>&'],
  ['references and comments', '<a>&lt;<!-- c -->&#x1F600;</a>', '<😀'],
  ['namespaces', '<n:a xmlns:n="u" xmlns="v"><n:b n:id="1"/></n:a>', { b: { '@id': '1' } }],
  ['attributes that differ only in prefix', '<a id="1" n:id="2"/>', { '@id': '1', '@n:id': '2' }],
  ['nil under any prefix', `<a xmlns:i="${XSI}"><b i:nil="true" i:type="t"/></a>`, { b: null }],
  ['nil with an attribute', '<a xsi:nil="1" unit="kg"/>', { '@unit': 'kg', '#text': null }],
  ['nil denied', '<a xsi:nil="false">x</a>', 'x'],
  ["another namespace's nil", '<a xmlns:o="u" o:nil="true"/>', { '@nil': 'true' }],
  ['a blank line before the declaration', '\n<?xml version="1.0"?><a>x</a>', 'x'],
  [
    'internal entities',
    '<!DOCTYPE a [<!-- <!ENTITY e "no"> --><!ENTITY e "&f;&amp;&#233;"><!ENTITY f \'x\'>]><a>&e;&lt;</a>',
    'x&é<',
  ],
  ['an external DTD, unread', '<!DOCTYPE a SYSTEM "a.dtd"><a>x</a>', 'x'],
])('reads %s', (_, xml, a) => expect(parseXml(xml)).toEqual({ a }));

it('takes __proto__ and constructor as ordinary names', () => {
  const parsed = parseXml('<__proto__><__proto__><x>1</x></__proto__><constructor/></__proto__>');
  expect(JSON.stringify(parsed)).toBe('{"__proto__":{"__proto__":{"x":"1"},"constructor":""}}');
});

const doubling = (first) =>
  Array.from({ length: 40 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('') +
  `<!ENTITY e0 "${first}">`;

it.each([
  ['a wrong closing tag', '\n<a>\n<b></a>', /^line 3, column 7: not valid XML/],
  ['a cut document', '<a><b>1</b>', /unclosed tag/],
  ['two roots', '<a/><b/>', /only one root/],
  ['an undeclared entity', '<a>&constructor;</a>', /undefined entity/],
  ['129 levels', '<a>'.repeat(129), /limit of 128 levels/],
  ['an external entity', '<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>', /never read/],
  ['runaway entities', `<!DOCTYPE a [${doubling('ha')}]><a>&e40;</a>`, /limit of 1,000,000/],
  ['runaway empty entities', `<!DOCTYPE a [${doubling('')}]><a b="&e40;"/>`, /limit of 1,000,000/],
  [
    'one entity used too often',
    `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(2000)}">]><a>${'&e;'.repeat(501)}</a>`,
    /limit of 1,000,000/,
  ],
  ['an entity that holds itself', '<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', /128 levels/],
  ['markup in an entity', '<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>', /holds markup/],
])('refuses %s', (_, xml, message) => expect(() => parseXml(xml)).toThrow(message));

it('reads 128 levels', () => {
  expect(JSON.stringify(parseXml('<a>'.repeat(128) + '</a>'.repeat(128)))).toContain(
    '{"a":'.repeat(128),
  );
});

describe('writing', () => {
  it('escapes text and attributes', () => {
    expect(stringifyXml({ a: { '@x': '"\n', b: [1n, true], c: undefined, d: '<&\r' } })).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><a x="&quot;&#10;"><b>1</b><b>true</b><d>&lt;&amp;&#13;</d></a>',
    );
  });

  it.each([{}, { a: 1, b: 2 }, { a: [1, 2] }, { 'a b': 1 }, { a: '\0' }, { a: { '@b': {} } }])(
    'refuses %j',
    (value) => {
      expect(() => stringifyXml(value)).toThrow(BodyError);
    },
  );

  it('writes what reads back the same', () => {
    const text = fc
      .string({ unit: fc.constantFrom(...'a<>&"\']\t\r\né😀 ') })
      .map((rest) => `${rest}.`);
    const leaf = fc.oneof(text, fc.constant(null), fc.record({ '@id': text, '#text': text }));
    const root = fc.record({ one: leaf, many: fc.array(leaf, { minLength: 2 }) });
    fc.assert(
      fc.property(root, (root) => {
        expect(parseXml(stringifyXml({ root }))).toEqual({ root });
      }),
      { seed: 1998, numRuns: 200 },
    );
  });
});
