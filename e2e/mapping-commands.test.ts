import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { testDatabase } from '@shelfsync/database/test/databases';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { describe, expect, it, onTestFinished } from 'vitest';
import { project } from './command.ts';

const example = (name) => fileURLToPath(new URL(`../examples/mappings/${name}`, import.meta.url));
const MAPPING = `# Kettles
mappings:
  - { sequence: 1, type: RecordNode, source: /data/product, table: item }
  - { sequence: 2, type: Element, source: sku, table: item, field: no }
  - { sequence: 3, type: Element, source: name, table: item, field: description }
  - { sequence: 4, type: Element, source: price, table: item, field: unit_price, parentSequence: 1 }
`;
const RESPONSE = { data: [{ sku: 'k1', name: 'Café kettle', price: '9.90' }] };
const ITEM = { no: 'K1', description: 'Café kettle', unit_price: 9.9 };
const MAP = ['map', '--mapping', 'm.yaml', 'r', '--json'];
const folder = (files) => project({ 'm.yaml': MAPPING, r: RESPONSE, ...files });
const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');

describe('the examples', () => {
  const apron = {
    item: [{ no: 'APRON', description: 'Linen apron' }],
    product_info: [{ item_no: 'APRON', care: 'Wash at 40 °C' }],
    item_variant: [
      { item_no: 'APRON', code: 'APRON-MOSS-S', description: 'Moss, Short' },
      { item_no: 'APRON', code: 'APRON-RUST-L', description: 'Rust, Long' },
    ],
  };
  const local = { connection: 'local', sync_status: 'synced' };
  const [first, second] = [10000, 20000].map((line_no) => ({ order_no: 'WEB-2207', line_no }));

  it.each([
    [
      'item-with-extension.json',
      {
        item: [
          { no: 'KETTLE-STEEL', description: 'Steel kettle', unit_price: 42.5 },
          { no: 'TEAPOT-CLAY', description: 'Clay teapot', unit_price: 27 },
        ],
        item_extension: [
          { ...local, external_id: '4101', item_no: 'KETTLE-STEEL', external_price: 38 },
          { ...local, external_id: '4102', item_no: 'TEAPOT-CLAY', external_price: 27 },
        ],
      },
    ],
    [
      'order-lines.json',
      {
        sales_line: [
          { ...first, item_no: 'KETTLE-STEEL', quantity: 2 },
          { ...second, item_no: 'TEAPOT-CLAY', quantity: 1 },
        ],
        fulfilment_detail: [
          { ...first, warehouse: 'LEEDS', bin: 'C-14', status: 'picked' },
          { ...second, warehouse: 'DERBY', bin: 'A-02', status: 'waiting' },
        ],
      },
    ],
    ['product-with-variants.json', apron],
    ['product-with-variants.xml', apron],
    [
      'product-with-notes.xml',
      {
        item: [{ no: 'WHISK-20' }, { no: 'LADLE-08' }],
        item_note: [{ item_no: 'WHISK-20', note: 'Not for non-stick pans & bowls.' }],
      },
    ],
  ])('%s gives its rows', async (response, records) => {
    const mapping = example(response.replace(/\w+$/, 'mapping.yaml'));
    const { code, json } = await project().run('map', '-m', mapping, example(response), '--json');
    expect({ code, ...json }).toEqual({ code: 0, records, rejects: [], warnings: [] });
  });
});

describe('map', () => {
  it('reads files as people save them', async () => {
    const xml = `<?xml version="1.0" encoding="ISO-8859-1"?>
      <s:data xmlns:s="urn:shop"><s:product sku="k1">
        <s:name><![CDATA[Café kettle]]></s:name><s:price currency="EUR">9.90</s:price>
      </s:product></s:data>`;
    const mapping = utf16(MAPPING.replaceAll('Element', 'ELEMENT'));
    const { json } = await folder({ 'm.yaml': mapping, r: Buffer.from(xml, 'latin1') }).run(...MAP);
    expect(json.records).toEqual({ item: [ITEM] });
  });

  it('exits 3 for a reject, and keeps the other records', async () => {
    const r = { data: [{ sku: 'k2', price: '1,234' }, ...RESPONSE.data] };
    const { code, json } = await folder({ r }).run(...MAP);
    expect(code).toBe(3);
    expect(json.records).toEqual({ item: [ITEM] });
    expect(json.rejects).toMatchObject([
      {
        path: '/data/0/price',
        sequence: 4,
        value: '1,234',
        reason: expect.stringContaining('ambiguous'),
      },
    ]);
  });

  it('warns of a response of another shape', async () => {
    const { code, json } = await folder({ r: { date: [] } }).run(...MAP);
    expect(code).toBe(2);
    expect(json.warnings).toEqual([
      expect.stringContaining('a sync would stop'),
      expect.stringContaining('Did you mean /date/product?'),
    ]);
  });

  it('does not blame the response when every RecordNode is skipped', async () => {
    const orphan = MAPPING.replace('table: item }', 'table: item, parentSequence: 10 }');
    const { run } = folder({ 'm.yaml': orphan });
    const { code, json } = await run(...MAP);
    expect([code, (await run('mapping', 'check', 'm.yaml')).code]).toEqual([2, 2]);
    expect(json.warnings).toEqual([
      expect.stringContaining('Parent Sequence 10 names no row'),
      'No RecordNode takes effect, so nothing is mapped.',
    ]);
  });

  it('exits 2 for a file that it cannot use', async () => {
    const bad = await folder({ r: '{"data": [' }).run(...MAP);
    expect([bad.code, bad.json.error.message]).toEqual([
      2,
      expect.stringContaining('the response r'),
    ]);
    const wrong = await folder({ 'm.yaml': MAPPING.replace('field: no', 'field: nr') }).run(...MAP);
    expect([wrong.code, wrong.json.error.problems[0].line]).toEqual([2, 4]);
  });

  it('takes only the records that --id and --limit choose', async () => {
    const { run } = folder({ r: { data: ['a', 'b', 'c'].map((sku) => ({ sku })) } });
    const numbers = async (...flags) =>
      (await run(...MAP, ...flags)).json.records.item.map(({ no }) => no);
    expect(await numbers('--id', 'c', '--id', 'b', '--limit', '1')).toEqual(['B']);
    expect((await run(...MAP, '--id', 'd')).code).toBe(2);
  });

  it('explains each value', async () => {
    const { json } = await folder().run(...MAP, '--explain');
    expect(json.explain[0].values).toEqual([
      { field: 'no', value: 'K1', sequence: 2, from: '/data/0/sku' },
      { field: 'description', value: 'Café kettle', sequence: 3, from: '/data/0/name' },
      { field: 'unit_price', value: 9.9, sequence: 4, from: '/data/0/price' },
    ]);
  });

  it("takes parameters, and a config's profile and plugins without its credentials", async () => {
    const transform = 'parameter: title, transform: [{ processor: repeat }, truncate]';
    const { run } = folder({
      'm.yaml': MAPPING.replace('source: name', transform),
      'plugin.mjs': 'export const processors = { repeat: (value) => value.repeat(60) };',
      'shelfsync.config.yaml': {
        profile: 'business-central',
        plugins: ['./plugin.mjs'],
        connections: { web: { connector: 'shopify', accessToken: `\${UNSET}` } },
      },
    });
    const described = async (...flags) =>
      (await run(...MAP, '--param', 'title=a=', ...flags)).json.records.item[0].description;
    expect(await described()).toBe('a='.repeat(50));
    expect(await described('--profile', 'default')).toBe('a='.repeat(60));
  });
});

describe('mapping check', () => {
  it('lists every error, and exits 2', async () => {
    const mapping = MAPPING.replace('field: no', 'field: nr').replace(
      'sequence: 3',
      'sequence: -3',
    );
    const { code, stdout } = await folder({ 'm.yaml': mapping }).run('mapping', 'check', 'm.yaml');
    expect(code).toBe(2);
    expect(stdout).toMatch(/m.yaml:4: sequence 2: .*Did you mean no\?\n.*m.yaml:5: sequence -3/);
  });

  it('warns of sources that match nothing, and fails for that only if strict', async () => {
    const { run } = folder({ 'm.yaml': MAPPING.replace('source: name', 'source: nmae') });
    const { code, json } = await run('mapping', 'check', 'm.yaml', 'r', '--json');
    expect([code, json.warnings]).toMatchObject([0, [{ file: 'm.yaml', line: 5, sequence: 3 }]]);
    expect((await run('mapping', 'check', '-m', 'm.yaml', '--sample', 'r', '--strict')).code).toBe(
      2,
    );
  });

  it("checks the config's mappings when none is named", async () => {
    const web = {
      connector: 'bigcommerce',
      storeHash: 'abc',
      accessToken: `\${UNSET}`,
      mapping: 'm.yaml',
    };
    const { json } = await folder({
      'm.yaml': MAPPING.replace('parentSequence: 1', 'parentSequence: 9'),
      'shelfsync.config.yaml': { connections: { web } },
    }).run('mapping', 'check', '--json');
    expect(json.warnings).toMatchObject([{ file: 'm.yaml', line: 6 }]);
  });
});

describe('mapping show', () => {
  it('draws Mermaid, in which a path is only text', async () => {
    const mapping = MAPPING.replace('/data/product', `'/a"]<b>'`);
    const { stdout } = await folder({ 'm.yaml': mapping }).run(
      'mapping',
      'show',
      'm.yaml',
      '--mermaid',
      '--no-elements',
    );
    expect(stdout).toBe('flowchart TD\n  s1["1 item (27)<br>/a#34;]#60;b#62;"]\n');
  });
});

describe('mapping suggest', () => {
  it('prints the data buffer and a mapping, as one file that runs', async () => {
    const { run, write } = folder();
    const { stdout } = await run('mapping', 'suggest', 'r', '--own-tables');
    expect(stdout).toMatch(/# \/data\/name +string +1 +Café kettle/);
    write('m.yaml', stdout);
    expect((await run(...MAP)).json.records).toEqual({
      record: [{ sku: 'k1', name: 'Café kettle', price: 9.9 }],
    });
  });

  it('drafts products into the item tables', async () => {
    const { run, read } = project({ r: RESPONSE });
    await run('mapping', 'suggest', 'r', '-o', 'm.yaml');
    expect((await run(...MAP)).json.records.item).toEqual([ITEM]);
    await run('mapping', 'suggest', 'r', '-o', 'm.ts');
    expect(read('m.ts')).toContain('export const mapping = defineMapping({');
  });

  it('overwrites no file', async () => {
    const { run, read } = folder();
    expect((await run('mapping', 'suggest', 'r', '-o', 'm.yaml')).code).toBe(2);
    expect(read('m.yaml')).toBe(MAPPING);
  });
});

describe('mapping renumber', () => {
  it('edits the file in its own encoding, unless it is a dry run', async () => {
    const { run, path } = folder({ 'm.yaml': utf16(MAPPING) });
    await run('mapping', 'renumber', 'm.yaml', '--dry-run');
    expect(readFileSync(path('m.yaml'))).toEqual(utf16(MAPPING));
    await run('mapping', 'renumber', 'm.yaml');
    expect(readFileSync(path('m.yaml'))).toEqual(utf16(MAPPING.replace(/equence: \d/g, '$&0')));
  });
});

describe('mapping export', () => {
  it.each([
    ['shopify', startShopify],
    ['bigcommerce', startBigCommerce],
  ])('of %s, used unchanged, gives the same rows', async (name, simulate) => {
    const store = await simulate({ products: simulatedProducts(12), rateLimit: false });
    onTestFinished(() => store.close());
    const [builtIn, exported] = [await testDatabase('sqlite'), await testDatabase('sqlite')];
    const { run } = project({
      'built-in.json': { database: builtIn.url, connections: { shop: store.connection } },
      'exported.json': {
        database: exported.url,
        connections: { shop: { ...store.connection, mapping: 'm.yaml' } },
      },
    });
    await run('mapping', 'export', name, '--output', 'm.yaml');
    for (const config of ['built-in.json', 'exported.json']) {
      expect((await run('sync', '--config', config)).code).toBe(0);
    }
    for (const table of ['item', 'item_extension', 'item_variant', 'item_variant_extension']) {
      const rows = await builtIn.rows(table);
      expect(rows.length).toBeGreaterThan(0);
      expect(await exported.rows(table)).toEqual(rows);
    }
  });

  it.each(['rest', 'nothing'])('says why there is no mapping of %s', async (name) => {
    const { code, stderr } = await project().run('mapping', 'export', name);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/mapping suggest|Use one of/)]);
  });
});
