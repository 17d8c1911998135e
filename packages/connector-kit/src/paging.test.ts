import { createClient, skippingClock } from '@shelfsync/http';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, test } from 'vitest';
import { allRecords, pages } from './paging.ts';

const list = { name: 'list', path: '/items' };
const ALL = [1, 2, 3, 4, 5].map((id) => ({ id }));

async function setUp(replies, auth?) {
  const server = await serve(...replies);
  const warnings = [];
  const client = createClient({ baseUrl: server.url, auth }, { clock: skippingClock() });
  const context = { client, warn: (warning) => warnings.push(warning) };
  async function read(listing, checkpoint?) {
    const found = [];
    for await (const page of pages(
      { ...context, checkpoint },
      { function: list, records: '/data', ...listing },
    )) {
      found.push(page);
    }
    return found;
  }
  return { ...server, context, warnings, read, urls: () => server.requests.map(({ url }) => url) };
}

const recordsOf = (found) => found.flatMap(({ records }) => records);

/** Gives two records a page whatever it is asked for, and claims that there is one page. */
const stingy = (response, { query }) => {
  const from = query.has('page')
    ? (query.get('page') - 1) * 2
    : Number(query.get('offset') ?? query.get('cursor') ?? query.get('id:greater'));
  const next = from + 2 < ALL.length ? `${from + 2}` : null;
  const link = `</items?a=1,2>; title="rel=next, <b>"; rel=prev${next ? `, <?cursor=${next}>; rel="Next last"` : ''}`;
  const meta = { total_pages: 1, next, url: next && `/items?cursor=${next}`, more: next !== null };
  json({ data: ALL.slice(from, from + 2), meta }, 200, { link })(response);
};

describe.each([
  [{ type: 'page' }, ['page=1', 'page=2', 'page=3', 'page=4']],
  [{ type: 'page', more: '/meta/more' }, ['page=1', 'page=2', 'page=3']],
  [{ type: 'offset' }, ['offset=0', 'offset=2', 'offset=4', 'offset=5']],
  [{ type: 'lastId', param: 'id:greater' }, ['', 'id:greater=2', 'id:greater=4', 'id:greater=5']],
  [{ type: 'cursor', next: '/meta/next' }, ['', 'cursor=2', 'cursor=4']],
  [{ type: 'link' }, ['', 'cursor=2', 'cursor=4']],
  [{ type: 'link', next: '/meta/url' }, ['', 'cursor=2', 'cursor=4']],
])('paging by %o', (style, positions) => {
  const paging = { ...style, size: 250 };

  test('reads every record, whatever the totals and the size of a page', async () => {
    const { read, urls } = await setUp([stingy]);
    expect(recordsOf(await read({ paging }))).toEqual(ALL);
    expect(urls()[0]).toContain('limit=250');
    expect(urls().map((url) => url.replace(/^\/items\?(limit=250&?)?/, ''))).toEqual(positions);
  });

  test('resumes from each checkpoint with just the records that are left', async () => {
    const { read } = await setUp([stingy]);
    const found = await read({ paging });
    for (const [index, { checkpoint }] of found.entries()) {
      expect(recordsOf(await read({ paging }, checkpoint))).toEqual(
        recordsOf(found.slice(index + 1)),
      );
    }
  });

  test('takes 204 as an empty page', async () => {
    const { read } = await setUp([raw('', 204)]);
    expect(await read({ paging })).toMatchObject([{ records: [], document: undefined }]);
  });

  test('fails when the API ignores the parameter', async () => {
    const { read } = await setUp([
      (response) => stingy(response, { query: new URLSearchParams() }),
    ]);
    await expect(read({ paging })).rejects.toMatchObject({ code: 'PAGING' });
  });
});

test.each([[{}], [{ data: null }], [{ data: {} }], [{ errors: [] }], [[]]])(
  '%j is not zero records',
  async (document) => {
    const { read } = await setUp([json(document)]);
    await expect(read({})).rejects.toThrow('list: the response has no list at /data.');
    await expect(read({ records: '/data/item' })).rejects.toThrow(
      'list: the response has no list at /data/item',
    );
  },
);

test('a wrong path is told where the lists are', async () => {
  const { read } = await setUp([json({ result: { items: [] } })]);
  await expect(read({})).rejects.toThrow('It has one at /result/items.');
});

test('ids past 2^53 are compared and sent exactly', async () => {
  const { read, urls } = await setUp([
    raw('{"data":[{"id":9007199254740992},{"id":9007199254740993}]}'),
    json({ data: [] }),
  ]);
  await read({ paging: { type: 'lastId', param: 'after' } });
  expect(urls()[1]).toBe('/items?after=9007199254740993');
});

test('ids that do not ascend fail, and a record without one does not', async () => {
  const { read } = await setUp([
    json({ data: [{ id: 9 }, {}] }),
    json({ data: [{ id: 11 }, { id: 10 }] }),
  ]);
  await expect(read({ paging: { type: 'lastId', param: 'after' } })).rejects.toThrow(
    'id 10 came after 11',
  );
});

describe('a cursor', () => {
  const paging = { type: 'cursor', next: '/next' };

  test('leads past an empty page, and ends when an empty page repeats it', async () => {
    const { read } = await setUp([
      json({ data: [], next: 'a' }),
      json({ data: ALL, next: 'b' }),
      json({ data: [], next: 'b' }),
    ]);
    expect(recordsOf(await read({ paging }))).toEqual(ALL);
  });

  test('fails when it goes round', async () => {
    const { read } = await setUp(['a', 'b', 'a'].map((next, id) => json({ data: [{ id }], next })));
    await expect(read({ paging })).rejects.toThrow('the same cursor or link twice');
  });

  test('fails when it is missing although more records follow', async () => {
    const { read } = await setUp([json({ data: ALL, more: true })]);
    await expect(read({ paging: { ...paging, more: '/more' } })).rejects.toThrow(
      'more records follow',
    );
  });

  test('is warned of when a full first page has none', async () => {
    const { read, warnings } = await setUp([json({ data: ALL, nextCursor: 'a' })]);
    await read({ paging: { ...paging, size: 5 } });
    expect(warnings).toEqual([expect.stringContaining('nothing at /next')]);
  });

  test('that has expired starts the read again', async () => {
    const { read, warnings } = await setUp([json({}, 400), json({ data: ALL })]);
    expect(recordsOf(await read({ paging }, { paging: 'cursor', next: 'old' }))).toEqual(ALL);
    expect(warnings).toHaveLength(1);
  });

  test('goes where a variable puts it', async () => {
    const { read, requests } = await setUp([json({ data: ALL, next: 'a' }), json({ data: [] })]);
    const variables = [{ scope: 'body', name: 'page.after', param: 'cursor' }];
    await read({ function: { ...list, method: 'POST', body: 'json', variables }, paging });
    expect(requests.map(({ url, body }) => `${url} ${body}`)).toEqual([
      '/items {}',
      '/items {"page":{"after":"a"}}',
    ]);
  });
});

test('a checkpoint made with another page size is not used', async () => {
  const { read } = await setUp([stingy]);
  const [{ checkpoint }] = await read({ paging: { type: 'page', size: 2 } });
  expect(recordsOf(await read({ paging: { type: 'page', size: 3 } }, checkpoint))).toEqual(ALL);
});

test('endStatus ends a list, but never on its first page', async () => {
  const { read } = await setUp([json({ data: ALL }), json({}, 404)]);
  const paging = { type: 'page', endStatus: 404 };
  expect(recordsOf(await read({ paging }))).toEqual(ALL);
  await expect(read({ paging })).rejects.toMatchObject({ status: 404 });
});

describe('a next-page link', () => {
  const auth = { type: 'apiKey', in: 'query', name: 'key', key: 'very-secret-key' };

  test('is not followed to another origin', async () => {
    const other = await serve();
    const { read } = await setUp(
      [json({ data: ALL }, 200, { link: `<${other.url}/2>; rel=next` })],
      auth,
    );
    await expect(read({ paging: { type: 'link' } })).rejects.toMatchObject({ code: 'UNSAFE_URL' });
    expect(other.requests).toEqual([]);
  });

  test('that holds the key stays out of the checkpoint', async () => {
    const link = `</items?key=${auth.key}&p=2>; rel=next`;
    const { read, urls } = await setUp(
      [json({ data: ALL }, 200, { link }), json({ data: [] })],
      auth,
    );
    expect(JSON.stringify(await read({ paging: { type: 'link' } }))).not.toContain(auth.key);
    expect(urls()[1]).toBe(`/items?p=2&key=${auth.key}`);
  });
});

test('XML lists of many, one and no elements are read', async () => {
  const xml = (inner) =>
    raw(`<items page="1">${inner}</items>`, 200, { 'Content-Type': 'text/xml' });
  const item = (id) => `<item><id>${id}</id></item>`;
  const { read } = await setUp([
    xml(item(1) + item(2)),
    xml(item(3)),
    xml(''),
    xml('<error>Busy</error>'),
  ]);
  const listing = { records: '/items/item', paging: { type: 'page' } };
  expect(recordsOf(await read(listing))).toEqual([{ id: '1' }, { id: '2' }, { id: '3' }]);
  await expect(read(listing)).rejects.toThrow('no list at /items/item');
});

test('each record is completed by further calls before its page is given', async () => {
  const { read, context } = await setUp([json({ data: [{ id: 7 }] }), stingy]);
  const parts = {
    function: { name: 'parts', path: '/items/{id}/parts' },
    records: '/data',
    paging: { type: 'page' },
  };
  const [{ document }] = await read({
    complete: async (item) => ({
      ...item,
      parts: await allRecords(context, { ...parts, params: item }),
    }),
  });
  expect(document).toEqual({ data: [{ id: 7, parts: ALL }] });
});

describe('numbered pages with totals', () => {
  const paging = { type: 'page', size: 2, totals: { records: 'X-Total', pages: 'X-Pages' } };

  /** Serves `list` as it is at each call. `before` may change it, or give other headers. */
  function counted(list, before = (_call) => undefined) {
    let calls = 0;
    return (response, { query }) => {
      const own = before(++calls);
      const headers = { 'x-total': list.length, 'x-pages': Math.ceil(list.length / 2), ...own };
      const from = (query.get('page') - 1) * 2;
      json({ data: list.slice(from, from + 2) }, 200, headers)(response);
    };
  }
  const numbered = (count) => Array.from({ length: count }, (_, index) => ({ id: index + 1 }));
  const idsOf = (found) =>
    found.flatMap(({ document }) => document?.data ?? []).map(({ id }) => id);

  test.each([
    ['a short last page', 5, {}, 3],
    ['an empty page, after a full one', 4, {}, 3],
    ['a short page, when the count is too low', 5, { 'x-pages': 1 }, 3],
    ['an empty page, when the count is no number', 5, { 'x-pages': '' }, 4],
  ])('end at %s', async (_, count, headers, calls) => {
    const { read, urls } = await setUp([counted(numbered(count), () => headers)]);
    expect(recordsOf(await read({ paging }))).toEqual(numbered(count));
    expect(urls()).toHaveLength(calls);
  });

  test.each([1, 2, 3, 4])('give each record once when %i that were read go', async (gone) => {
    const list = numbered(7);
    const { read } = await setUp([
      counted(list, (call) => void (call === 3 && list.splice(0, gone))),
    ]);
    expect(idsOf(await read({ paging })).sort()).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  test('miss nothing when a record goes before the read is resumed', async () => {
    const list = numbered(5);
    const { read } = await setUp([counted(list)]);
    const [{ checkpoint }] = await read({ paging });
    list.shift();
    expect(idsOf(await read({ paging }, checkpoint))).toEqual([2, 3, 4, 5]);
  });
});
