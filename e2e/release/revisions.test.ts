// Stands in for later changes to the connectors, by editing the calls that today's ones make.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { record } from '@shelfsync/testkit/test/recordings';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readRecording, replay, startBigCommerce } from '../../entries/testkit.ts';
import { recorded } from './recorded.ts';

/** Replays a recording of the release, with each call's inputs edited on their way to the client. */
async function replayEdited(name, edit, overrides = {}) {
  const { options, runs } = recorded(name);
  const connector = {
    ...options.connector,
    describe(context) {
      const { client } = context;
      const call = client.call.bind(client);
      client.call = (fn, inputs = {}) => call(fn, edit(inputs, fn.name));
      return options.connector.describe(context);
    },
  };
  const recording = { ...(await readRecording(runs[0].folder)), ...overrides };
  return replay({ ...options, connector, recording });
}

/** Edits a GraphQL request as JSON text, so that a bulk job's query is edited too. */
const replacing =
  (...pairs) =>
  (inputs) => {
    const text = pairs.reduce((it, [from, to]) => it.replace(from, to), JSON.stringify(inputs));
    return JSON.parse(text);
  };

const querying = (query) => (inputs, name) =>
  name === 'products' ? { ...inputs, query: { ...inputs.query, ...query } } : inputs;

const UNEXPECTED = { code: 'REPLAY_UNEXPECTED_REQUEST' };
/** Matched as a recording of today's is. */
const CURRENT = { revision: undefined };

describe('other fields are accepted from an earlier revision, and only from one', () => {
  test.each([
    ['a new field', 'shopify', replacing([' handle ', ' handle seo { title } '])],
    ['a field left out', 'shopify', replacing([' handle ', ' '])],
    ['a new root field', 'shopify', replacing(['shop { id', 'app { id } shop { id'])],
    [
      'a new list with its own variable',
      'shopify',
      replacing(
        ['$first: Int!', '$first: Int!, $sets: Int!'],
        [' handle ', ' handle collections(first: $sets) { nodes { id } } '],
        ['"first":', '"sets":10,"first":'],
      ),
    ],
    [
      'a new field in a bulk job',
      'shopify-bulk',
      replacing([' handle ', ' handle seo { title } ']),
    ],
    ['include_fields', 'bigcommerce', querying({ include_fields: 'id,name,gtin' })],
    ['_fields', 'woocommerce', querying({ _fields: 'id,name' })],
  ])('%s', async (_, name, edit) => {
    expect((await replayEdited(name, edit)).rows.item).toHaveLength(3);
    await expect(replayEdited(name, edit, CURRENT)).rejects.toMatchObject(UNEXPECTED);
  });
});

describe('a request for other records is refused from an earlier revision too', () => {
  test.each([
    ['another operation', 'shopify', replacing(['query Products', 'query Orders'])],
    ['another root field', 'shopify', replacing(['products(first: $', 'orders(first: $'])],
    ['another argument', 'shopify', replacing(['(first: $first', '(reverse: true, first: $first'])],
    ['another page size', 'shopify', replacing([/"first":\d+/, '"first":7'])],
    ['a filter in a variable', 'shopify', replacing(['"first":', '"query":"tag:a","first":'])],
    ['a filter in a bulk job', 'shopify-bulk', replacing([/products( ?[{(])/, 'orders$1'])],
    ['a filter in the URL', 'bigcommerce', querying({ 'id:less': 500 })],
    ['another list', 'bigcommerce', querying({ include: 'variants,videos' })],
  ])('%s', async (_, name, edit) => {
    await expect(replayEdited(name, edit)).rejects.toMatchObject(UNEXPECTED);
  });
});

test('a connector that has gained a call leaves it out for an earlier revision', async () => {
  const { options, runs } = recorded('bigcommerce');
  const revisions = [];
  const connector = {
    ...options.connector,
    async describe(context) {
      const { client } = context;
      revisions.push(client.replayedRevision);
      if (client.replayedRevision !== 1) await client.call({ name: 'extra', path: '/v2/store' });
      return options.connector.describe(context);
    },
  };
  const store = await startBigCommerce({ products: [{ sku: 'BELL' }], rateLimit: false });
  onTestFinished(() => store.close());
  const { folders } = await record({ ...options, connector, baseUrl: store.url });
  const fresh = await readRecording(folders[0]);
  expect(fresh.exchanges[0].function).toBe('extra');

  const itemsOf = async (recording) =>
    (await replay({ ...options, connector, recording })).rows.item;
  expect(await itemsOf(runs[0].folder)).toHaveLength(3);
  expect(await itemsOf(fresh)).toHaveLength(1);
  expect(fresh.revision).toBeGreaterThan(1);
  expect(revisions).toEqual([undefined, 1, fresh.revision]);
});

test('a recording of a later revision is refused', async () => {
  const [{ folder }] = recorded('rest').runs;
  const index = JSON.parse(readFileSync(join(folder, 'recording.json'), 'utf8'));
  const file = join(scratchFolder(), 'recording.json');
  writeFileSync(file, JSON.stringify({ ...index, revision: 999 }));
  await expect(readRecording(file)).rejects.toThrow('/revision: is from a later release');
});
