import { createClient, skippingClock } from '@shelfsync/http';
import { json, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, test } from 'vitest';
import { allRecords, pages } from './paging.ts';

const ALL = Array.from({ length: 200 }, (_, index) => ({ id: index + 1 }));

const STYLES = {
  page: { type: 'page' },
  'page from 0': { type: 'page', start: 0, param: 'index' },
  offset: { type: 'offset' },
  lastId: { type: 'lastId', param: 'offset' },
  cursor: { type: 'cursor', param: 'offset', next: '/offset' },
  link: { type: 'link', next: '/offsetLink' },
};
const PAGE_POINTERS = {
  'a cursor': { type: 'cursor', param: 'page', next: '/page' },
  'a link': { type: 'link', next: '/pageLink' },
};

/** `trouble` may answer in place of the list. `served` is the size that the API really uses. */
async function setUp(paging, { trouble, served = (limit) => limit, pageSize, ...options }) {
  const sizes = [];
  const warnings = [];
  const server = await serve((response, { query }) => {
    const limit = Number(query.get('limit'));
    const size = served(limit);
    const before = Number(query.get('index') ?? (query.get('page') ?? 1) - 1);
    const from = Number(query.get('offset') ?? before * size);
    const data = ALL.slice(from, from + size);
    const reply = trouble?.({ limit, from, data, call: sizes.push(limit) });
    if (reply) return reply(response);
    const [offset, page] = [from + size, before + 2];
    const next = {
      offset,
      page,
      offsetLink: `/items?limit=${limit}&offset=${offset}`,
      pageLink: `/items?limit=${limit}&page=${page}`,
    };
    json({ data, ...(offset < ALL.length && next) })(response);
  });
  const client = createClient({ baseUrl: server.url }, { clock: skippingClock(), ...options });
  const context = { client, pageSize, warn: (warning) => warnings.push(warning) };
  const listing = {
    function: { name: 'list', path: '/items' },
    records: '/data',
    paging: { ...paging, size: 40 },
  };
  async function read(checkpoint?) {
    const found = [];
    for await (const page of pages({ ...context, checkpoint }, listing)) found.push(page);
    return found;
  }
  return { sizes, warnings, read, all: () => allRecords(context, listing) };
}

const recordsOf = (found) => found.flatMap(({ records }) => records);
const failIf = (when) => (call) => when(call) && json({}, 500);
const heavyRecord = failIf(({ data }) => data.length > 1 && data.some(({ id }) => id === 47));

describe.each(Object.entries(STYLES))('paging by %s', (_, paging) => {
  test('goes down to one record where it must, and grows back', async () => {
    const { read, sizes, warnings } = await setUp(paging, { trouble: heavyRecord });
    expect(recordsOf(await read())).toEqual(ALL);
    expect(sizes.slice(0, 4)).toEqual([40, 40, 40, 20]);
    expect(sizes).toContain(1);
    expect(sizes.at(-1)).toBeGreaterThan(20);
    expect(warnings[0]).toContain('set a lower pageSize');
  });

  test('resumes from a checkpoint made at any size', async () => {
    const { read } = await setUp(paging, { trouble: heavyRecord });
    const found = await read();
    for (const at of [0, 2, 4, found.length - 3]) {
      expect(recordsOf(await read(found[at].checkpoint))).toEqual(recordsOf(found.slice(at + 1)));
    }
  });

  test('keeps to pageSize', async () => {
    const { read, sizes } = await setUp(paging, { pageSize: 30, trouble: () => undefined });
    expect(recordsOf(await read())).toEqual(ALL);
    expect(new Set(sizes)).toEqual(new Set([30]));
  });
});

describe.each(Object.entries({ ...STYLES, ...PAGE_POINTERS }))('%s skips nothing', (_, paging) => {
  test.each([
    ['serves what is asked', (limit) => limit],
    ['caps its pages unasked', (limit) => Math.min(limit, 15)],
    ['ignores the size', () => 25],
    ['has a least size', (limit) => Math.max(limit, 12)],
  ])('if the API %s', async (_, served) => {
    for (const [from, to] of [
      [1, 3],
      [3, 4],
      [3, 9],
    ]) {
      const trouble = failIf(({ call }) => call >= from && call <= to);
      expect(await (await setUp(paging, { trouble, served })).all()).toEqual(ALL);
    }
  });
});

test.each([
  ['one fault is repeated as it was', failIf(({ call }) => call === 1), {}, [40, 40, 40]],
  [
    'a timeout halves at once',
    ({ call }) => call === 1 && (() => {}),
    { timeoutMs: 500 },
    [40, 20],
  ],
  ['a page over the size cap halves at once', () => undefined, { maxBytes: 400 }, [40, 20]],
  [
    'a stated wait is no reason to halve',
    ({ call }) => call < 4 && json({}, 503, { 'retry-after': '1' }),
    {},
    [40, 40, 40, 40],
  ],
])('%s', async (_, trouble, options, expected) => {
  const { read, sizes } = await setUp(STYLES.offset, { trouble, ...options });
  expect(recordsOf(await read())).toEqual(ALL);
  expect(sizes.slice(0, expected.length)).toEqual(expected);
});

test('a page of over 8 MB is halved, and a single record may be larger', async () => {
  const padding = 'x'.repeat(9 * 2 ** 20);
  const trouble = ({ data }) => data[0]?.id === 1 && json({ data, padding });
  const { read, sizes } = await setUp(STYLES.offset, { trouble, pageSize: 4 });
  expect(recordsOf(await read())).toEqual(ALL);
  expect(sizes.slice(0, 4)).toEqual([4, 2, 1, 2]);
});

test('a size that keeps failing is tried less and less often', async () => {
  const { read, sizes } = await setUp(STYLES.offset, { trouble: failIf(({ limit }) => limit > 5) });
  expect(recordsOf(await read())).toEqual(ALL);
  expect(sizes.filter((size) => size > 5).length).toBeLessThan(15);
});

test('a list that fails at every size ends with the cause', async () => {
  const { read, sizes } = await setUp(STYLES.page, { trouble: failIf(() => true) });
  await expect(read()).rejects.toThrow(/answered 500.*Gave up after 11 attempts/);
  expect(sizes).toEqual([40, 40, 20, 10, 5, 3, 2, 1, 1, 1, 1]);
});
