import { defineConnector, defineMapping, pages, z } from '@shelfsync/connector-kit';
import { describe, expect, test } from 'vitest';
import { checkConformance } from './index.ts';

const CHECKS = ['secondRun', 'resume', 'faults', 'badRecord', 'incompleteScan', 'secrets'];
const LIST = { name: 'list', path: '/list' };

const item = { type: 'Element', table: 'item' } as const;
const rows = [
  { sequence: 10, type: 'RecordNode', source: '/list', table: 'item' },
  { sequence: 11, ...item, field: 'no', source: 'sku' },
  { sequence: 12, ...item, field: 'description', source: 'name' },
  { sequence: 13, ...item, field: 'unit_price', source: 'price' },
  { sequence: 20, type: 'RecordNode', source: '/list', table: 'item_extension' },
  { sequence: 21, type: 'Element', table: 'item_extension', field: 'external_id', source: 'id' },
] as const;

const read = (context, listing = {}) =>
  pages(context, {
    function: LIST,
    records: '/list',
    paging: { type: 'cursor', next: '/next' },
    ...listing,
  });

const sound = defineConnector({
  name: 'toy',
  settings: z.object({ token: z.string(), signingSecret: z.string().optional() }),
  api: ({ token }) => ({ baseUrl: 'https://toy.example.com', auth: { type: 'bearer', token } }),
  mapping: defineMapping({ mappings: rows }),
  describe: async () => ({ id: 'toy' }),
  scan: read,
});

const product = (id) => ({ id, sku: `SKU-${id}`, name: `Toy ${id}`, price: id * 1.5 });
const exchange = (url, body, method = 'GET') => ({
  function: 'list',
  request: { method, url },
  response: {
    status: 200,
    headers: { 'content-type': typeof body === 'string' ? 'text/xml' : 'application/json' },
    body: Buffer.from(typeof body === 'string' ? body : JSON.stringify(body)),
  },
});
const twoPages = ({ method = 'GET', extra = {} } = {}) => ({
  exchanges: [
    exchange('/list', { list: [product(1), product(2)], next: 'b', ...extra }, method),
    exchange('/list?cursor=b', { list: [product(3)] }, method),
  ],
});

const check = (parts = {}, options = {}) =>
  checkConformance({
    connector: { ...sound, ...parts },
    settings: { token: 'any' },
    recording: twoPages(),
    ...options,
  });

/** What one check says against the connector. The others are skipped, to save time. */
async function complaint(name, parts, options = {}) {
  const skip = Object.fromEntries(CHECKS.filter((it) => it !== name).map((it) => [it, 'apart']));
  const error = await check(parts, { skip, ...options }).catch((thrown) => thrown);
  return error.failures ? error.failures[name] : error.message;
}

const completing = (complete) => ({
  scan: (context) => read(context, { complete: (record) => complete(record, context) }),
});

/** A scan whose pages are each changed by `edit`. */
const editing = (edit) => ({
  async *scan(context) {
    for await (const page of read(context)) yield { ...page, ...edit(page, context) };
  },
});

test('a sound connector passes all six checks', async () => {
  expect(await check()).toEqual({ passed: CHECKS, skipped: [] });
});

test('one error tells of every check that fails, and of no other', async () => {
  const stamping = completing((it, { clock }) => ({ ...it, name: new Date(clock.now()).getDay() }));
  const options = { settings: { token: 'any', signingSecret: 'any' } };
  const error = await check(stamping, options).catch((thrown) => thrown);

  expect(error.code).toBe('CONFORMANCE');
  expect(Object.keys(error.failures)).toEqual(['secondRun', 'secrets']);
  expect(error.message).toMatch(/^The connector toy fails 2 of 6 checks.\n\nsecondRun: a second/);
});

describe('secondRun', () => {
  test('fails one that stores the time', async () => {
    const broken = completing((it, { clock }) => ({ ...it, name: `Read at ${clock.now()}` }));
    expect(await complaint('secondRun', broken)).toMatch(/item SKU-1 has description "Read at/);
  });
});

describe('resume', () => {
  test('fails one whose checkpoint runs ahead of its page', async () => {
    const broken = editing(({ checkpoint }) => ({ checkpoint: { ...checkpoint, next: null } }));
    expect(await complaint('resume', broken)).toMatch(/after page 1, .* item SKU-3 is missing/);
  });

  test('cannot apply without checkpoints', async () => {
    const forgetful = editing(() => ({ checkpoint: undefined }));
    expect(await complaint('resume', forgetful)).toMatch(/cannot be checked.*skip: { resume:/s);
  });

  test('cannot apply to one page', async () => {
    const recording = { exchanges: [exchange('/list', { list: [product(1), product(2)] })] };
    expect(await complaint('resume', {}, { recording })).toContain('at least two pages');
  });
});

describe('faults', () => {
  test('fails one that takes a 429 for the end of the list', async () => {
    async function* scan({ client }) {
      let cursor: string | undefined;
      do {
        const { document } = await client.call(
          { ...LIST, allowStatus: [429] },
          { query: { cursor } },
        );
        yield { document };
        cursor = document?.next;
      } while (cursor);
    }
    expect(await complaint('faults', { scan })).toMatch(/a 429 at call 1 .* item SKU-1 is missing/);
  });

  test('fails one that reads by a POST which may not be repeated', async () => {
    const scan = (context) =>
      read(context, { function: { ...LIST, method: 'POST', idempotent: false } });
    const recording = twoPages({ method: 'POST' });
    expect(await complaint('faults', { scan }, { recording })).toMatch(
      /a 500 at call 1.*idempotent/s,
    );
  });
});

describe('badRecord', () => {
  test('fails one that throws on a bad value', async () => {
    const strict = completing((it) => z.looseObject({ price: z.number() }).parse(it));
    expect(await complaint('badRecord', strict)).toMatch(/first price in call 1 .* run failed/);
  });

  test('fails one that drops the record in silence', async () => {
    const dropping = editing(({ records }) => ({
      document: { list: records.filter(({ price }) => typeof price === 'number') },
    }));
    expect(await complaint('badRecord', dropping)).toContain(
      'stored 2 and rejected 0, not 2 and 1',
    );
  });

  test('does not pass one that makes a number up', async () => {
    const repairing = completing((it) => ({ ...it, price: Number(it.price) || 0 }));
    expect(await complaint('badRecord', repairing)).toContain('No record was rejected');
  });

  test('is told the field, if the connector renames it', async () => {
    const renaming = {
      ...completing((it) => ({ ...it, cost: it.price })),
      mapping: {
        mappings: rows.map((row) => (row.source === 'price' ? { ...row, source: 'cost' } : row)),
      },
    };
    expect(await complaint('badRecord', renaming)).toContain("Pass spoil: 'NAME'");
    expect(await complaint('badRecord', renaming, { spoil: 'price' })).toBeUndefined();
  });

  test('spoils XML too', async () => {
    const list = (id) => `<list><id>${id}</id><sku>S${id}</sku><price>${id}.50</price></list>`;
    const recording = { exchanges: [exchange('/list', `<r>${list(1)}${list(2)}</r>`)] };
    const inXml = {
      scan: (context) => pages(context, { function: LIST, records: '/r/list' }),
      mapping: {
        mappings: rows.map((row) => (row.source === '/list' ? { ...row, source: '/r/list' } : row)),
      },
    };
    expect(await complaint('badRecord', inXml, { recording })).toBeUndefined();
  });
});

describe('incompleteScan', () => {
  test('fails one that swallows an error, even if it has a recheck', async () => {
    async function* scan(context) {
      try {
        yield* read(context);
      } catch {
        context.warn('The list ended early.');
      }
    }
    const recheck = (context, ids) => read(context, { query: { ids } });
    expect(await complaint('incompleteScan', { scan, recheck })).toMatch(
      /call 1 \(list\) kept failing with a 500, item_extension 1 was deleted/,
    );
  });

  test('fails one that takes an absent list for an empty one', async () => {
    async function* scan({ client }) {
      let cursor: string | undefined;
      do {
        const { document } = await client.call(LIST, { query: { cursor } });
        yield { document: { list: document.list ?? [] } };
        cursor = document.next;
      } while (cursor);
    }
    expect(await complaint('incompleteScan', { scan })).toContain('was answered with {}');
  });

  test('fails one that retries for ever, and does not hang', async () => {
    async function* scan(context) {
      while (!context.signal.aborted) {
        try {
          return yield* read(context);
        } catch {
          context.warn('Trying again.');
        }
      }
    }
    expect(await complaint('incompleteScan', { scan })).toContain('calls without end');
  });
});

describe('secrets', () => {
  test.each([
    ['the table item', completing((it, { settings }) => ({ ...it, name: settings.token }))],
    ['a checkpoint', editing((_, { settings }) => ({ checkpoint: { token: settings.token } }))],
    [
      'the table shelfsync_connection',
      { describe: async ({ settings }) => ({ id: settings.token }) },
    ],
    [
      'the table shelfsync_run',
      {
        api: ({ token }) => ({ baseUrl: 'https://toy.example.com', headers: { 'X-Shop': token } }),
      },
    ],
  ])('fails one whose token reaches %s', async (place, broken) => {
    expect(await complaint('secrets', broken)).toContain(`token reached ${place}.`);
  });

  test('passes a secret that the connector declares', async () => {
    const options = { settings: { token: 'any', signingSecret: 'any' } };
    expect(await complaint('secrets', { secrets: ['signingSecret'] }, options)).toBeUndefined();
  });

  test('fails a recording that holds a token, but not a page token', async () => {
    const holding = (extra) => complaint('secrets', {}, { recording: twoPages({ extra }) });
    const reports = await holding({ session_token: 'abcdef0123456789' });

    expect(reports).toContain("Add 'session_token' to the connector's secrets");
    expect(reports).not.toContain('abcdef');
    expect(await holding({ nextPageToken: 'abcdef0123456789' })).toBeUndefined();
  });

  test('cannot apply without credentials, until it is skipped with a reason', async () => {
    const open = { settings: z.object({}), api: () => ({ baseUrl: 'https://toy.example.com' }) };

    await expect(check(open, { settings: {} })).rejects.toThrow('None of the settings');
    const report = await check(open, { settings: {}, skip: { secrets: 'The API is public' } });
    expect(report).toEqual({ passed: CHECKS.slice(0, 5), skipped: ['secrets'] });
  });
});

test.each([
  ['no recording', { recording: [] }, 'No recording was given'],
  ['a recording with no calls', { recording: { exchanges: [] } }, 'has no calls'],
  [
    'an empty store',
    { recording: { exchanges: [exchange('/list', { list: [] })] } },
    '0 were stored',
  ],
  ['changes alone', { recording: { ...twoPages(), mode: 'incremental' } }, 'is incremental'],
  [
    'a recording of other calls',
    { recording: twoPages({ method: 'PUT' }) },
    'not in the recording',
  ],
  ['an unknown check', { skip: { resum: 'why' } }, 'no check named resum'],
  ['a skip with no reason', { skip: { resume: true } }, 'say in words'],
  [
    'a skip of everything',
    { skip: Object.fromEntries(CHECKS.map((it) => [it, 'why'])) },
    'nothing to check',
  ],
])('%s is never a pass', async (_, options, words) => {
  await expect(check({}, options)).rejects.toThrow(words);
});
