import { checkDestination } from '@shelfsync/delivery';
import { expect, test } from 'vitest';
import { businessCentral } from '../src/index.ts';
import { erp, ORDERS } from './erp.ts';

async function check(settings, change = {}, prepare = () => {}) {
  const { database, destination, sets, simulator, clock } = await erp({
    orders: ORDERS,
    ...settings,
  });
  prepare(sets);
  const warnings = [];
  const options = { clock, warn: (text) => warnings.push(text) };
  const result = await checkDestination(
    database,
    { ...destination(), ...change },
    [],
    options,
  ).catch((error) => error);
  expect(simulator.operations.filter(({ method }) => method !== 'GET')).toEqual([]);
  return { result, warnings };
}

test('a company is named by its name in any case, or by its id', async () => {
  expect(await check({ company: 'cronus' })).toEqual({
    result: 'CRONUS in Production',
    warnings: [],
  });
  expect((await check({ company: 'C0000000-0000-4000-8000-000000000002' })).result).toBe(
    'Other in Production',
  );
});

test.each([
  [{ clientSecret: 'wrong-secret' }, /AADSTS7000215.*Check tenant/],
  [{ environment: 'Nowhere' }, /Environment does not exist.*environment's name/],
  [{ company: 'Fabrikam' }, /no company "Fabrikam". The app can see: CRONUS, Other/],
])('%o is explained', async (settings, message) => {
  expect((await check(settings)).result.message).toMatch(message);
});

test('all that the settings get wrong is told at once', async () => {
  const { result, warnings } = await check(
    {
      items: { defaults: { baseUnitOfMeasureCode: 'BOX' } },
      orders: { customer: '9', accounts: { shipping: '40250', other: '1' } },
      pages: [
        {
          table: 'item',
          api: 'a/b/v1.0',
          entitySet: 'weights',
          key: 'no',
          fields: { no: 'no', kg: 'gros_weight' },
        },
      ],
    },
    { profile: 'default' },
    ({ accounts }) => accounts.update(accounts.find('40250').id, { directPosting: false }),
  );
  expect(result.message.split('\n')).toEqual(
    [
      /profile: business-central/,
      /item.gros_weight.*gross_weight/,
      /baseUnitOfMeasureCode: CRONUS has no BOX/,
      /pages\[0\].*404/,
      /no customer 9/,
      /40250 does not allow direct posting/,
      /1 does not exist/,
    ].map((it) => expect.stringMatching(it)),
  );
  expect(warnings).toEqual([expect.stringMatching(/no generalProductPostingGroupCode/)]);
});

const app = { tenant: 'a.example', clientId: 'id', clientSecret: 'secret', company: 'C' };

test.each([
  [{}, 'https://api.businesscentral.dynamics.com/v2.0/a.example/Production/api'],
  [
    { server: 'https://bc.example:7048/BC/api/v2.0/', serverTenant: 't1' },
    'https://bc.example:7048/BC/api?tenant=t1',
  ],
  [{ baseUrl: 'https://bc.example:7048/BC' }, 'https://bc.example:7048/BC/api'],
])('the API of %o is at %s', (settings, url) => {
  expect(businessCentral.api(businessCentral.settings.parse({ ...app, ...settings })).baseUrl).toBe(
    url,
  );
});

test.each([
  { items: { defaults: { inventory: 5 } } },
  { items: { update: ['number'] } },
  {
    pages: [
      {
        table: 'item',
        api: 'a/b/v1.0',
        entitySet: 'x',
        key: 'no',
        fields: { no: 'no', inventory: 'x' },
      },
    ],
  },
])('%j could post stock or rename, and is refused', (settings) => {
  expect(businessCentral.settings.safeParse({ ...app, ...settings }).success).toBe(false);
});
