import { parseXml } from '@shelfsync/headers';
import { mappingToYaml, parseMapping } from '@shelfsync/mapping/files';
import { renumberMapping } from '@shelfsync/mapping/tools';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileMapping } from '../src/index.ts';
import { interpret } from './mapping-interpreter.ts';
import { rowsOf } from './shop.ts';

const SETTINGS = { seed: 20261220, numRuns: 300 };
const PATHS = ['/orders/order', '/orders/order/lines/line', '/orders/order/lines/line/parts/part'];
const TABLES = [0, 1, 2, 3, 4].map((index) => ({
  no: 50 - index,
  name: `t${index}`,
  key: ['id'],
  fields: [
    { no: 1, name: 'id', type: 'code' },
    { no: 2, name: 'text', type: 'text' },
    { no: 3, name: 'amount', type: 'decimal' },
    ...(index > 0 ? [{ no: 4, name: 'up', type: 'code', relation: `t${index >> 1}.id` }] : []),
  ],
}));

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const text = fc.constantFrom('', null, 'a', 'b', 'é <&> 😀', '007');
const element = (children) =>
  fc.record(
    {
      id: fc.oneof(fc.nat(99), fc.stringMatching(/^[a-z]{1,3}$/)),
      note: text,
      amount: fc.option(fc.integer({ min: -999, max: 999 }).map((cents) => cents / 100)),
      info: fc.option(fc.record({ note: text }, { requiredKeys: [] })),
      ...children,
    },
    { requiredKeys: ['id'] },
  );
const listOf = (item) => fc.array(item, { maxLength: 3 });
const documents = fc.record({
  orders: listOf(element({ lines: listOf(element({ parts: listOf(element()) })) })),
});

const filterAt = (path) => {
  const test = fc.constantFrom(
    { source: `${path}/note`, equals: 'a' },
    { source: `${path}/amount`, greaterThan: 0 },
  );
  return maybe(fc.oneof(test, fc.record({ not: test })));
};

/** A RecordNode with its Elements. Some of the rows are wrong in the ways that only warn. */
const nodeFor = (table, sequence) =>
  fc.nat(2).chain((level) => {
    const source = PATHS[level];
    const others = [100, 200, 300, 400, 500].filter((other) => other < sequence);
    const value = fc
      .record({
        at: fc.constantFrom(source, source, PATHS[0]),
        read: fc.constantFrom(['note', 'text'], ['info/note', 'text'], ['amount', 'amount']),
        parentSequence: maybe(fc.constantFrom(sequence, sequence, 100)),
        filter: filterAt(source),
        transform: maybe(fc.constant('upper')),
        default: maybe(fc.constant(5)),
      })
      .map(({ at, read: [key, field], transform, ...rest }) => ({
        ...rest,
        ...(field === 'text' && { transform }),
        source: `${at}/${key}`,
        field,
      }));
    const parents = maybe(fc.constantFrom(...others, ...others, 0, 10, 999));
    return fc
      .tuple(parents, filterAt(source), fc.array(value, { maxLength: 4 }))
      .map(([parentSequence, filter, values]) => [
        { sequence, type: 'RecordNode', source, table, parentSequence, filter },
        ...[{ source: `${source}/id`, field: 'id' }, ...values].map((row, index) => ({
          sequence: sequence + index + 1,
          type: 'Element',
          table,
          ...row,
        })),
      ]);
  });

const definitions = fc
  .shuffledSubarray(TABLES, { minLength: 1 })
  .chain((tables) => fc.tuple(...tables.map(({ name }, index) => nodeFor(name, 100 * (index + 1)))))
  .map((nodes) => ({
    tables: TABLES,
    mappings: [{ sequence: 10, type: 'TableNode', source: '/orders' }, ...nodes.flat()],
  }));

const run = (definition, document) => rowsOf(compileMapping(definition).run(document));

function toXml(name, value) {
  if (value === null) return `<${name} xsi:nil="true"/>`;
  if (typeof value !== 'object') {
    return `<${name}>${String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</${name}>`;
  }
  const { id, ...members } = value;
  const children = Array.isArray(value)
    ? value.map((item) => toXml(name.slice(0, -1), item))
    : Object.entries(members).map(([key, member]) => toXml(key, member));
  return `<${name}${id === undefined ? '' : ` id="${id}"`}>${children.join('\n')}</${name}>`;
}

describe('a mapping', () => {
  it('agrees with a plain interpreter of its rules', () => {
    let records = 0;
    fc.assert(
      fc.property(definitions, documents, (definition, document) => {
        const rows = run(definition, document);
        expect(rows).toEqual(interpret(definition, document));
        records += Object.values(rows).flat().length;
      }),
      { ...SETTINGS, numRuns: 1000 },
    );
    expect(records).toBeGreaterThan(1000);
  });

  it('gives the same result in any row order', () => {
    const shuffled = definitions.chain((definition) => {
      const { length: minLength } = definition.mappings;
      const rows = fc.shuffledSubarray(definition.mappings, { minLength });
      return rows.map((mappings) => [definition, { tables: TABLES.toReversed(), mappings }]);
    });
    fc.assert(
      fc.property(shuffled, documents, (pair, document) => {
        const [first, second] = pair.map((definition) => {
          const { run, warnings, fingerprint } = compileMapping(definition);
          const records = run(document).flatMap((unit) => unit.records);
          return {
            records: records.map(({ path, values }) => [path, values]),
            warnings,
            fingerprint,
          };
        });
        expect(second).toEqual(first);
      }),
      SETTINGS,
    );
  });

  it('gives the same records for JSON and its XML twin', () => {
    const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
    fc.assert(
      fc.property(definitions, documents, fc.boolean(), (definition, document, isWrapped) => {
        const orders = toXml('orders', document.orders);
        const xml = isWrapped ? `<reply>${orders}</reply>` : orders;
        const twin = parseXml(xml.replace('>', ` ${xsi}>`));
        expect(run(definition, twin)).toEqual(run(definition, document));
      }),
      SETTINGS,
    );
  });

  it('gives the same records once printed, renumbered and read again', () => {
    fc.assert(
      fc.property(definitions, documents, (definition, document) => {
        const { text } = renumberMapping(mappingToYaml(definition), 'm.yaml', { start: 989 });
        expect(run(parseMapping(text), document)).toEqual(run(definition, document));
      }),
      { ...SETTINGS, numRuns: 40 },
    );
  });

  it('gives the same units from outlines, in any order, and from their elements alone', () => {
    const outlined = definitions
      .map((each) => compileMapping(each))
      .filter(({ outline }) => outline);
    const shown = ({ isolate, ...unit }) => ({ ...unit, alone: isolate() });
    let units = 0;
    fc.assert(
      fc.property(outlined, documents, documents, (mapping, document, other) => {
        const outlines = mapping.outline(document);
        const completed = outlines.toReversed().map((outline) => outline.complete());
        expect(completed.toReversed().map(shown)).toEqual(mapping.run(document).map(shown));
        units += outlines.length;

        const moved = mapping.run({ ...other, orders: [...document.orders].reverse() });
        const each = (list) => list.map((unit) => JSON.stringify(rowsOf([unit]))).sort();
        expect(each(moved)).toEqual(each(completed));
      }),
      { ...SETTINGS, numRuns: 300 },
    );
    expect(units).toBeGreaterThan(200);
  });

  it('maps an isolated unit as it did within its document', () => {
    const isOneList = ({ mappings }) => !mappings.some((row) => row.parentSequence === 10);
    const anchored = definitions.filter(
      (each) => isOneList(each) && each.mappings[1].source === PATHS[0],
    );
    fc.assert(
      fc.property(anchored, documents, (definition, document) => {
        const mapping = compileMapping(definition);
        for (const unit of mapping.run(document)) {
          expect(rowsOf(mapping.run(unit.isolate()))).toEqual(rowsOf([unit]));
        }
      }),
      { ...SETTINGS, numRuns: 100 },
    );
  });
});
