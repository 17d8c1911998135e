import { readFileSync } from 'node:fs';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, test } from 'vitest';
import { SCHEMAS } from '../simulator/schema.ts';
import { PERSONAL_PROPERTIES } from '../src/order-body.ts';
import { erp } from './erp.ts';

const read = (name) => readFileSync(publicData(`business-central/${name}`), 'utf8');
const EDM_TYPES = {
  text: 'String',
  code: 'String',
  decimal: 'Decimal',
  integer: 'Int32',
  boolean: 'Boolean',
  guid: 'Guid',
  date: 'Date',
  time: 'DateTimeOffset',
};

describe.skipIf(noPublicData)('a real $metadata', () => {
  const element = (kind, name) =>
    new RegExp(`<${kind} Name="${name}"[^]*?</${kind}>`).exec(read('metadata-v2.0.xml'))[0];

  function propertiesOf(entitySet) {
    const [, type] = /EntityType="Microsoft.NAV.(\w+)"/.exec(element('EntitySet', entitySet));
    const found = element('EntityType', type).matchAll(
      /<Property Name="(\w+)" Type="[\w.]+\.(\w+)"([^>]*)/g,
    );
    return new Map(
      [...found].map(([, name, type, rest]) => [
        name,
        { type, length: /MaxLength="(\d+)"/.exec(rest)?.[1] },
      ]),
    );
  }

  test.each(Object.entries(SCHEMAS))(
    "has the simulator's %s, with their types, lengths and order",
    (entitySet, { properties }) => {
      const real = propertiesOf(entitySet);
      const names = Object.keys(properties);
      expect([...real.keys()].filter((name) => names.includes(name))).toEqual(names);
      for (const [name, { type, length, options }] of Object.entries(properties)) {
        if (!options)
          expect([name, real.get(name)]).toEqual([
            name,
            { type: EDM_TYPES[type], length: length?.toString() },
          ]);
        for (const option of options ?? [])
          expect(element('EnumType', real.get(name).type)).toContain(`Name="${option}"`);
      }
    },
  );

  test('has no address or contact of an order that is left unmasked', () => {
    const names = [...propertiesOf('salesOrders').keys(), ...propertiesOf('salesInvoices').keys()];
    const personal = names.filter((name) =>
      /^(ship|sell|bill)To(?!Customer)|Name$|mail|phone/.test(name),
    );
    expect(new Set(personal)).toEqual(new Set(PERSONAL_PROPERTIES));
  });
});

describe.skipIf(noPublicData)('real responses', () => {
  test.each([
    ['error-no-environment.xml', 404, 'application/xml', /Environment does not exist/],
    [
      'error-unknown-property.json',
      400,
      'application/json',
      /Could not find a property named.*balanceSheet'\.$/,
    ],
    [
      'error-not-found.json',
      404,
      'application/json',
      /Resource not found for the segment 'contact'/,
    ],
  ])(
    '%s fails a look-up, and does not pass for an empty list',
    async (name, status, type, message) => {
      const { deliver, put, simulator } = await erp();
      await put('item', { no: 'BELL' });
      const reply = { status, headers: { 'content-type': type }, body: read(`recorded/${name}`) };
      simulator.fail(reply, { when: ({ url }) => url.includes('/items?') });
      expect(await deliver()).toMatchObject({
        status: 'failed',
        error: expect.stringMatching(message),
        sent: [],
      });
    },
  );

  test('a next link is followed as it is, to an empty last page', async () => {
    const { deliver, put, simulator, states } = await erp();
    await put('item', { no: '10000' });
    const page = (no) => ({
      status: 200,
      headers: { 'content-type': 'application/json' },
      body: read(`recorded/customers-page-${no}.json`),
    });
    simulator.fail(page(1), { when: ({ url }) => url.includes('/items?') });
    simulator.fail(page(2), { when: ({ url }) => url.includes('aid=FIN&$skiptoken=') });
    expect(await deliver()).toMatchObject({ status: 'succeeded', calls: 4 });
    expect(await states()).toMatchObject([{ remoteId: '55e545bc-f6f9-ef11-9344-6045bdc8c234' }]);
  });
});
