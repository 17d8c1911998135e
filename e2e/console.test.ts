import { get } from 'node:http';
import { recordNode } from '@shelfsync/commerce/test/toy-store';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { describe, expect, it } from 'vitest';
import { eventually, site, store } from './workers.ts';

const TOKEN = 'the-console-token';
const REJECT = 'connection=web&kind=item_extension&id=2';
const PRODUCTS = [
  { id: '1', sku: 'MUG' },
  { id: '2', sku: 'TENT', raw: { price: 'call us' } },
];

/** Asks a worker for pages, and gives their text without its markup. */
function visitor({ url }, headers = {}) {
  return async (path, init = {}) => {
    const response = await fetch(`${url}${path}`, { headers, ...init });
    const html = await response.text();
    const text = html.replace(/<wbr>/g, '').replace(/(<[^>]*>|\s)+/g, ' ');
    return { status: response.status, html, text: text.replaceAll('&quot;', '"') };
  };
}

const POST = { method: 'POST' };

describe.each(DIALECTS)('the console on %s', (dialect) => {
  async function synced(more = {}) {
    const [web, place] = await Promise.all([
      store('web', 0, { products: PRODUCTS }),
      site(dialect),
    ]);
    place.configure({ web: web.on() }, more);
    await place.run('sync');
    return { web, place };
  }

  it('shows why a connection fails, and no secret on any page that it links to', async () => {
    const { web, place } = await synced({ console: { token: TOKEN }, history: { bodies: 'all' } });
    const { accessToken } = web.connection;
    web.fail({ status: 401, body: `Unknown token ${accessToken}` }, { times: 9 });
    const worker = await place.startWorker();
    const visit = visitor(worker, { Authorization: `Bearer ${TOKEN}` });

    expect((await worker.get('/metrics')).status).toBe(401);
    await visit('/sync?connection=web', POST);
    await eventually(async () => expect(await place.statuses('web')).toContain('failed'));

    expect((await visit('/')).text).toMatch(/Failing .* Its last sync failed.*401/);
    expect((await visit('/')).html).toMatch(
      /toned bad"><dt>Connections failing.*toned bad"><dt>Oldest/,
    );
    const paths = new Set(['/', '/metrics']);
    for (const path of paths) {
      const { status, html } = await visit(path);
      expect({ path, status }).toEqual({ path, status: 200 });
      expect(html).not.toMatch(new RegExp(`${accessToken}|${TOKEN}`));
      for (const [, href] of html.matchAll(/(?:href|src)="(\/[^"#]*)/g)) {
        paths.add(href.replaceAll('&amp;', '&'));
      }
    }
    expect([...paths]).toEqual(expect.arrayContaining(['/runs/2', '/item?no=MUG']));
  });

  it('says how a retry went, and refuses one during a sync', async () => {
    const { web, place } = await synced();
    const visit = visitor(await place.startWorker());

    expect((await visit(`/reject/retry?${REJECT}`, POST)).text).toContain('It is still rejected');
    expect((await visit('/rejects/retry?connection=web', POST)).text).toMatch(/Run 3 .*Rejected 1/);

    const call = web.hold();
    web.catalogue.update('2', { raw: {} });
    await visit('/sync?connection=web', POST);
    await call.reached;
    expect(await visit(`/reject/retry?${REJECT}`, POST)).toMatchObject({
      status: 409,
      text: expect.stringContaining('Another run of web is under way'),
    });
    call.release();
    await eventually(async () =>
      expect((await visit(`/reject?${REJECT}`)).text).toContain('It is stored now It is item TENT'),
    );
  });

  it('answers any address with a page, and takes no action on a GET', async () => {
    const { place } = await synced();
    const visit = visitor(await place.startWorker());
    const expected = {
      '/items?page=-1&q=%00%25': 200,
      '/items?page=999999999999': 200,
      '/items?page=1e400&q=%E0%A4': 200,
      '/items?sort=constructor&state=__proto__&changed=1&connection=%00': 200,
      '/item?no=MUG&history=999999999999': 200,
      '/runs/1/changes?after=999999': 200,
      '/items/download?format=pdf': 404,
      '/runs?connection=%00': 200,
      '/rejects?page=7': 200,
      '/playground?connection=none': 200,
      '/runs/99999999999999999999': 404,
      '/runs/one': 404,
      '/item': 404,
      '/item?no=%00': 404,
      '/reject?id=%00': 404,
      '/mappings?connection=constructor': 404,
      '/assets/..%2Fcli.js': 404,
      '/sync?connection=web': 404,
      [`/reject/retry?${REJECT}`]: 404,
    };

    for (const [path, status] of Object.entries(expected)) {
      expect({ path, status: (await visit(path)).status }).toEqual({ path, status });
    }
    expect((await visit('/sync?connection=none', POST)).status).toBe(404);
    expect(await place.statuses('web')).toEqual(['partial']);
  });
});

describe('the console', () => {
  it('gives a reason once for all its records, and retries those of every connection', async () => {
    const products = ['1', '2'].map((id) => ({ id, raw: { price: 'call us' } }));
    const [web, outlet, place] = await Promise.all([
      store('web', 0, { products }),
      store('outlet', 0, { products: [{ raw: { price: 'ask' } }] }),
      site('sqlite'),
    ]);
    place.configure({ web: web.on(), outlet: outlet.on() });
    await place.run('sync');
    const visit = visitor(await place.startWorker());

    expect((await visit('/rejects')).text.match(/"call us" is not/g)).toHaveLength(1);
    expect((await visit('/rejects/retry', POST)).text).toContain(
      'Retried 3 records Still rejected: 3',
    );
    expect(await place.statuses('web')).toHaveLength(2);
    expect(await place.statuses('outlet')).toHaveLength(2);
  });

  it('says what to do when nothing is connected, and guards what it serves', async () => {
    const place = await site('sqlite');
    place.configure({});
    const worker = await place.startWorker();
    const visit = visitor(worker);
    const withHost = (Host) =>
      new Promise((resolve) =>
        get(worker.url, { headers: { Host } }, (it) => resolve(it.resume())),
      );
    const headers = { 'x-content-type-options': 'nosniff' };

    expect((await visit('/')).text).toContain('No store is connected');
    expect((await visit('/items')).text).toContain('No items yet');
    expect((await visit('/runs')).text).toContain('No runs yet');
    expect((await visit('/rejects')).text).toContain('No rejects');
    expect((await visit('/mappings')).text).toContain('No connection has a mapping');
    expect(await withHost('other.example')).toMatchObject({ statusCode: 403, headers });
    expect(await withHost('not a name')).toMatchObject({ statusCode: 400, headers });
    expect((await visit('/playground', { ...POST, headers: { Origin: 'null' } })).status).toBe(403);
  });

  it("shows a mapping's own tables on an item, and that its latest version was rejected", async () => {
    const [web, place] = await Promise.all([
      store('web', 0, { products: [{ id: '1', sku: 'MUG', title: 'Mug' }] }),
      site('sqlite'),
    ]);
    const fields = [
      { no: 1, name: 'item', type: 'code', relation: 'item.no' },
      { no: 2, name: 'label', type: 'text', length: 5 },
    ];
    place.write('web.mapping.json', {
      tables: [{ no: 50200, name: 'shelf_label', key: ['item'], fields }],
      mappings: [
        ...recordNode(100, '/data/product', 'item', [['no', 'sku']]),
        ...recordNode(200, '/data/product', 'shelf_label', [['label', 'name']]),
      ],
    });
    place.configure({ web: web.on(undefined, { mapping: 'web.mapping.json' }) });
    await place.run('sync');
    web.catalogue.update('1', { title: 'Enamel mug' });
    await place.run('sync', '--full');

    const { text } = await visitor(await place.startWorker())('/item?no=MUG');

    expect(text).toContain('Its latest version in web was rejected');
    expect(text).toMatch(/shelf_label 1 row label Mug .* label 201 \/data\/product\/name/);
  });
});

describe('the playground', () => {
  async function playground() {
    const place = await site('sqlite');
    place.configure({});
    const worker = await place.startWorker();
    const attempt = (transform, response, parameters = '') => {
      const mappings = recordNode(100, '/rows/row', 'item', [
        ['no', 'id'],
        ['description', 'name', { transform }],
      ]);
      const form = { mapping: JSON.stringify({ mappings }), response, parameters };
      return visitor(worker)('/playground', { ...POST, body: new URLSearchParams(form) });
    };
    return { place, worker, attempt };
  }
  const named = (name, count = 1) =>
    JSON.stringify({ rows: Array.from({ length: count }, (_, id) => ({ id, name })) });

  it("loads a sample from a store, and extends its connector's mapping", async () => {
    const [web, place] = await Promise.all([
      store('web', 0, { products: [{ id: '1', sku: 'MUG', title: 'Enamel mug' }] }),
      site('sqlite'),
    ]);
    place.configure({ web: web.on() });
    const visit = visitor(await place.startWorker());
    const post = (query, form) =>
      visit(`/playground?connection=web${query}`, { ...POST, body: new URLSearchParams(form) });
    const mapping = 'extends: bigcommerce';

    const { html } = await post('&sample=1', { mapping });
    const [kept, response, parameters] = [
      ...html.matchAll(/<textarea.*?>\n(.*?)<\/textarea/gs),
    ].map(([, text]) => text.replaceAll('&quot;', '"'));
    expect(kept).toBe(mapping);
    const result = await post('', { mapping, response, parameters });
    expect([result.status, result.text]).toEqual([200, expect.stringMatching(/MUG Enamel mug/)]);

    web.fail({ status: 401, body: `Unknown token ${web.connection.accessToken}` });
    const refused = await post('&sample=1', { mapping });
    expect(refused.text).toMatch(/No sample was loaded.*401/);
    expect(refused.html).not.toContain(web.connection.accessToken);
  });

  it('shows rows from JSON or XML, says what is wrong, and saves nothing', async () => {
    const { place, attempt } = await playground();
    const xml =
      '<?xml version="1.0" encoding="ISO-8859-1"?><rows><row><id>a</id><name>é</name></row></rows>';

    expect((await attempt('upper', xml)).text).toContain('item 1 row no description A É');
    expect((await attempt('trim', named('x', 150))).text).toContain('The first 100 of 150 rows');
    expect((await attempt('trim', '{"rows": [')).text).toMatch(/No rows were made response: /);
    expect((await attempt('trim', '{}', '- a')).text).toMatch(/No rows were made parameters: /);
    expect((await attempt({ processor: 'mine' }, '{}')).text).toMatch(/sequence 102: .*mine/);
    expect((await attempt('trim', named('x'.repeat(1_100_000)))).status).toBe(413);
    expect(await place.rows('item')).toEqual([]);
  });

  it('stops mappings that never end, two at a time, while the worker goes on', async () => {
    const { worker, attempt } = await playground();
    const tries = [1, 2, 3].map(() => attempt({ extract: '^(a+)+$' }, named(`${'a'.repeat(60)}!`)));

    expect((await Promise.race(tries)).text).toContain('The playground is busy');
    expect((await worker.get('/readyz')).status).toBe(200);
    const stopped = (await Promise.all(tries)).filter(({ text }) => /was stopped/.test(text));
    expect(stopped).toHaveLength(2);
  });

  it('outlives a mapping that swells a value without end', async () => {
    const { attempt } = await playground();
    const swell = [{ replace: 'a', with: 'a'.repeat(400) }, 'upper', 'lower'];

    const { text } = await attempt([...swell, ...swell, ...swell], named('aaaaaa', 20));

    expect(text).toContain('The mapping was stopped');
    expect((await attempt('upper', named('fine'))).text).toContain('FINE');
  });
});

it("shows orders, their lines without an item, and an item's stock", async () => {
  const products = [{ id: '1', sku: 'MUG', variants: [{ id: '11', quantity: 7 }] }];
  const lines = [
    { variantId: '11', quantity: 2 },
    { title: '<b>Engraving</b>', price: '5.00' },
  ];
  const web = await store('web', 0, { products, orders: [{ lines }] });
  const place = await site('sqlite');
  place.configure({ web: web.on(undefined, { streams: { orders: true, stock: true } }) });
  await place.run('sync');
  const visit = visitor(await place.startWorker());
  const [{ no, external_id }] = await place.rows('sales_header');

  expect((await visit(`/orders?q=${no}`)).text).toMatch(/1 order .* 1 line without an item/);
  expect((await visit('/orders?item=NONE')).text).toContain('No order matches');
  const order = await visit(`/order?connection=web&id=${external_id}`);
  expect(order.text).toMatch(/MUG .* 2 .* No item &lt;b&gt;Engraving/);
  expect((await visit('/order?connection=web&id=%00')).status).toBe(404);
  expect((await visit('/orders/unlinked')).text).toMatch(/1 line.*Engraving.*A custom line/);
  expect((await visit('/item?no=MUG')).text).toMatch(/Stock by location .* web .* 7 7/);
});

it("lists the store of a variant's item, and moves the variant to another item", async () => {
  const variants = ['S', 'M'].map((value, at) => ({
    id: `1${at}`,
    sku: `TEE-${value}`,
    options: [{ name: 'Size', value }],
  }));
  const web = await store('web', 0, { products: [{ id: '1', sku: 'TEE', variants }] });
  const place = await site('sqlite');
  place.configure({ web: { ...web.on(), layout: 'item-per-variant' } });
  await place.run('sync');
  await place.sql("insert into item (no) values ('OWN')");
  const visit = visitor(await place.startWorker());

  expect((await visit('/items?q=TEE-S')).text).toMatch(/TEE-S .* web /);
  expect((await visit('/item?no=TEE-S')).text).toContain('Item no for web 10');
  const link = (no) =>
    visit('/item/link?connection=web&id=10', { ...POST, body: new URLSearchParams({ no }) });
  expect(await link('NONE')).toMatchObject({
    status: 409,
    text: expect.stringContaining('no item NONE'),
  });
  expect((await link('OWN')).status).toBe(200);
  expect(await place.rows('item_variant_extension', { external_id: '10' })).toMatchObject([
    { item_no: 'OWN' },
  ]);
});
