import { createClient } from '@shelfsync/http';
import { virtualTime } from '@shelfsync/test-support/virtual-time';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pages } from './paging.ts';

const BY_ID = { type: 'lastId', param: 'after', pageParam: 'page', count: '/total', size: 50 };
const COUNTED = { type: 'page', size: 50, count: '/total' };
const OFFSET = { type: 'offset', size: 50 };
const MAIN_KINDS = [BY_ID, COUNTED, OFFSET];
const NUMBERED = [
  COUNTED,
  OFFSET,
  { type: 'page', size: 50 },
  { type: 'page', size: 50, totals: { records: 'total', pages: 'pages' } },
  { type: 'page', size: 50, more: '/more' },
  { type: 'page' },
  { type: 'offset', size: 50, count: '/total' },
];

const idsFrom = (first, count, step = 1n) =>
  Array.from({ length: count }, (_, at) => first + BigInt(at) * step);
/** A thin old range, a gap, a dense range, and one beyond 2^53. */
const unevenIds = (count) => [
  ...idsFrom(7n, count / 10, 997n),
  ...idsFrom(9_000_000n, count * 0.8),
  ...idsFrom(2n ** 60n, count / 10, 3n),
];

/** `onCall` runs as a call reaches the list, and may change `ids` or give another answer. */
function setUp(ids, { onCall = () => undefined, delays = [500], cap = 1000 } = {}) {
  const { clock, run, serve } = virtualTime();
  let turn = 0;
  const server = serve(async ({ searchParams: query }, wait) => {
    await wait(delays[turn++ % delays.length]);
    const fault = onCall(query);
    const limit = Math.min(Number(query.get('limit') ?? 50), cap);
    const start = Number(query.get('offset') ?? (Number(query.get('page') ?? 1) - 1) * limit);
    const after = BigInt(query.get('after') ?? 0);
    const matching = ids.filter((id) => id > after);
    const data = matching.slice(start, start + limit).map((id) => `{"id":${id}}`);
    const total = matching.length;
    await wait(delays[turn++ % delays.length]);
    return (
      fault ?? {
        body: `{"total":${total},"more":${start + limit < total},"list":{"data":[${data}]}}`,
        headers: { total: `${total}`, pages: `${Math.ceil(total / limit)}` },
      }
    );
  });

  /** The ids of each page's document, and its checkpoint. */
  async function read(paging, { parallelCalls = 8, most, signal, complete, ...more } = {}) {
    const options = { clock, transport: server.transport, parallelCalls, signal };
    const client = createClient({ baseUrl: 'http://127.0.0.1' }, options);
    const context = { client, warn() {}, parallelCalls, ...more };
    const listing = {
      function: { name: 'list', path: '/' },
      records: '/list/data',
      paging,
      complete,
    };
    const found = [];
    try {
      for await (const page of pages(context, listing)) if (found.push(page) === most) break;
    } finally {
      expect(server.inFlight).toBe(0);
    }
    return found.map(({ document, checkpoint }) => ({
      ids: document?.list.data.map(({ id }) => BigInt(id)) ?? [],
      checkpoint,
    }));
  }
  return { server, read: (paging, options?) => run(read(paging, options)) };
}

const idsIn = (found) => found.flatMap(({ ids }) => ids);

test.each([
  ...[BY_ID, ...NUMBERED].map((paging) => [paging, {}]),
  ...MAIN_KINDS.map((paging) => [paging, { cap: 20 }]),
  ...MAIN_KINDS.map((paging) => [paging, { pageSize: 20 }]),
])(
  '%o with %o gives the pages and checkpoints of a serial read, far sooner',
  async (paging, { cap, pageSize }) => {
    const ids = unevenIds(60 * (cap ?? pageSize ?? 50));
    const { server, read } = setUp(ids, { cap, delays: [400, 600, 550] });
    const serial = await read(paging, { pageSize, parallelCalls: 1 });
    const [serialCalls, serialMs] = [server.calls.length, Date.now()];
    expect(idsIn(serial)).toEqual(ids);
    expect(await read(paging, { pageSize })).toEqual(serial);
    expect(server.calls.length - serialCalls).toBeLessThanOrEqual(serialCalls + 8);
    expect(Date.now() - serialMs).toBeLessThan(serialMs / 4.5);
  },
);

test('the coming pages are asked for while one is completed, with room for its calls', async () => {
  const { server, read } = setUp(unevenIds(2000));
  const inFlight = [];
  async function complete(record) {
    if (inFlight.length > 0) return record;
    await new Promise((resolve) => setTimeout(resolve, 100));
    inFlight.push(server.inFlight);
    return record;
  }
  expect(idsIn(await read(BY_ID, { complete }))).toEqual(unevenIds(2000));
  expect(inFlight).toEqual([7]);
});

test('by id, the calls are the same however few the API lets overlap', async () => {
  const urlsWith = async (delays) => {
    const { server, read } = setUp(unevenIds(2000), { delays });
    await read(BY_ID);
    return server.calls.map(({ url }) => url.search);
  };
  expect(await urlsWith([1, 1, ...Array(99).fill(900)])).toEqual(await urlsWith([500]));
});

describe.each(MAIN_KINDS)('paging by %o', (paging) => {
  const ids = unevenIds(1500);

  test.each([0, 3, 50, 70])(
    'makes only the calls of a serial read for %i records',
    async (count) => {
      const { server, read } = setUp(idsFrom(1n, count));
      await read(paging, { parallelCalls: 1 });
      const serial = server.calls.splice(0).map(({ url }) => url.href);
      await read(paging);
      expect(server.calls.map(({ url }) => url.href)).toEqual(serial);
    },
  );

  test('shrinks pages that are too heavy, and still overlaps them', async () => {
    const onCall = (query) => (query.get('limit') > 25 ? { status: 504 } : undefined);
    const { server, read } = setUp(ids, { onCall });
    expect(idsIn(await read(paging))).toEqual(ids);
    expect(server.calls.filter(({ inFlight }) => inFlight > 1).length).toBeGreaterThan(30);
  });

  test.each([
    { body: '{"total":' },
    { body: {} },
    { status: 422 },
    { status: 500 },
    { status: 429 },
  ])('asks again for an early page that was answered with %o', async (fault) => {
    let calls = 0;
    const { read } = setUp(ids, { onCall: () => (++calls === 12 ? fault : undefined) });
    expect(idsIn(await read(paging))).toEqual(ids);
  });

  test('leaves no call running after a failure', async () => {
    const { read } = setUp(ids, {
      onCall: () => (Date.now() > 3000 ? { status: 401 } : undefined),
      delays: [300, 700, 450],
    });
    await expect(read(paging)).rejects.toMatchObject({ code: 'DENIED' });
  });

  test('leaves no call running when it is cancelled', async () => {
    const { read } = setUp(ids);
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error('Stop')), 3200);
    await expect(read(paging, { signal: controller.signal })).rejects.toThrow('Stop');
    expect(Date.now()).toBe(3200);
  });
});

test.each([
  ['ignores', (query) => void query.delete('page')],
  ['refuses', (query) => (query.has('page') ? { status: 422 } : undefined)],
])(
  'an API that %s page numbers after an id is read whole, and seldom tried again',
  async (_, onCall) => {
    const { server, read } = setUp(unevenIds(10_000), { onCall });
    expect(idsIn(await read(BY_ID))).toEqual(unevenIds(10_000));
    expect(server.calls.length).toBeLessThan(200 * 1.3);
  },
);

test.each([COUNTED, OFFSET, { type: 'page', size: 50 }])(
  'by %o, a record added at the head hides none, whichever page sees it first',
  async (paging) => {
    for (let at = 3; at < 14; at++) {
      const ids = idsFrom(2n, 1000);
      let calls = 0;
      const onCall = () => void (++calls === at && ids.unshift(1n));
      const { read } = setUp(ids, { onCall, delays: [900, 700, 500, 300, 100] });
      expect(new Set([1n, ...idsIn(await read(paging))]).size).toBe(1001);
    }
  },
);

test('by id, no record is missed or repeated, whatever is edited and wherever the read is killed', async () => {
  const range = fc.tuple(
    fc.bigInt(1n, 2n ** 60n),
    fc.integer({ min: 20, max: 300 }),
    fc.bigInt(1n, 999n),
  );
  const edit = fc.record({ call: fc.nat(80), at: fc.nat(), removes: fc.nat(12), adds: fc.nat(3) });
  const run = fc.record({
    parallelCalls: fc.integer({ min: 1, max: 12 }),
    pageSize: fc.constantFrom(50, 50, 20, 7),
    most: fc.integer({ min: 1, max: 20 }),
  });
  const scenario = fc.record({
    ranges: fc.array(range, { minLength: 1, maxLength: 4 }),
    edits: fc.array(edit, { maxLength: 30, size: 'max' }),
    killed: fc.array(run, { maxLength: 3 }),
    delays: fc.array(fc.nat(1000), { minLength: 1 }),
  });
  const ascending = (ids) => [...new Set(ids)].sort((a, b) => Number(a - b));

  const property = fc.asyncProperty(scenario, async ({ ranges, edits, killed, delays }) => {
    const ids = ascending(ranges.flatMap((it) => idsFrom(...it)));
    const lasting = new Set(ids);
    let calls = 0;
    function onCall() {
      calls++;
      for (const { at, removes, adds } of edits.filter(({ call }) => call === calls)) {
        const added = idsFrom(ids[at % ids.length] ?? 1n, adds + 1);
        for (const id of ids.splice((at >> 8) % (ids.length + 1), removes)) lasting.delete(id);
        ids.splice(0, ids.length, ...ascending([...ids, ...added]));
      }
    }
    const { read } = setUp(ids, { onCall, delays });
    const found = [];
    for (const options of [...killed, { pageSize: killed.at(-1)?.pageSize }]) {
      const checkpoint = found.at(-1)?.checkpoint;
      const more = await read(BY_ID, { ...options, checkpoint });
      // At another pageSize a read starts again.
      if (more[0] && more[0].checkpoint.paging !== checkpoint?.paging) found.length = 0;
      found.push(...more);
    }
    const given = idsIn(found);
    expect(given).toEqual(ascending(given));
    expect(given.filter((id) => lasting.has(id))).toEqual([...lasting]);
  });
  await fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
});
