import { readFileSync } from 'node:fs';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { testDatabase } from '@shelfsync/database/test/databases';
import { describe, expect, it, onTestFinished } from 'vitest';
import { finderAmong } from '../apps/console/src/playground/extendable.ts';
import { loadConfig, sync } from '../entries/index.ts';
import { compileMapping, parseMapping } from '../entries/mapping.ts';
import { project } from './command.ts';

const STORES = {
  shopify: startShopify,
  bigcommerce: startBigCommerce,
  woocommerce: startWooCommerce,
};
const PRODUCTS = [
  { id: '1', title: 'Oar' },
  { id: '2', title: 'Mug', fields: [{ name: 'material', value: 'enamel' }] },
];
const ITEM = {
  name: 'item',
  key: ['no'],
  fields: ['no', 'material'].map((name) => ({ name, type: 'text' })),
};

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

/** The guide's mapping is for Shopify, and its table has the source for each other store. */
function recipeOf(name) {
  const guide = read('docs/guides/add-a-field.md');
  const recipe = /# web.mapping.yaml\n(.*?)```/s.exec(guide)[1].replace(/^ {3}/gm, '');
  if (name === 'shopify') return recipe;
  const [, source] = new RegExp(`\`${name}\` \\| \`(.*)\``).exec(guide);
  return recipe.replace('shopify', name).replace(/source: ".*"/, `source: "${source}"`);
}

async function shop(name, files) {
  const store = await STORES[name]({ products: PRODUCTS });
  onTestFinished(() => store.close());
  const database = await testDatabase();
  const web = { ...store.connection, mapping: 'maps/web.yaml' };
  const folder = project({
    'shelfsync.config.yaml': { database: database.url, connections: { web } },
    ...files,
  });
  return {
    ...folder,
    store,
    async sync(mode = 'full') {
      const config = await loadConfig({ file: folder.path('shelfsync.config.yaml') });
      const [run] = await sync(config, { mode });
      return run;
    },
    materials: async () => (await (await database.open()).find(ITEM)).map((it) => it.material),
  };
}

describe.each(Object.keys(STORES))("the guide's recipe for %s", (name) => {
  it('fills a column, and clears it when the store does', async () => {
    const web = await shop(name, { 'maps/web.yaml': recipeOf(name) });
    expect(await web.sync()).toMatchObject({ status: 'succeeded', warnings: [] });
    expect((await web.materials()).toSorted()).toEqual(['enamel', null]);
    // Records that are unchanged, and so not mapped again, still count as matches.
    expect((await web.sync()).warnings).toEqual([]);

    web.store.catalogue.update('2', { fields: [{ name: 'materials', value: 'tin' }] });
    expect((await web.sync()).warnings).toEqual([
      expect.stringMatching(
        /web.yaml:\d+: .* matches nothing in the whole scan. Did you mean .*=materials]/,
      ),
    ]);
    expect(await web.materials()).toEqual([null, null]);
    expect((await web.sync('incremental')).warnings).toEqual([]);
  });

  it('extends a mapping that finds all its sources in its own recording', () => {
    const { exchanges } = JSON.parse(read(`fixtures/${name}/full/recording.json`));
    const files = JSON.stringify(exchanges).match(/\d+-products\.json/g);
    const mapping = compileMapping({ extends: name, mappings: [] });
    const pages = files.map((file) => JSON.parse(read(`fixtures/${name}/full/${file}`)));
    expect(pages.flatMap((page) => mapping.unmatched(page))).toEqual([]);
  });
});

it('saves a sample, and says which file each row is from', async () => {
  const { run } = await shop('shopify', {
    'maps/web.yaml': 'extends: ../base.yaml\nremove: [240]\n',
    'base.yaml': recipeOf('shopify'),
  });
  const { stderr } = await run('mapping', 'sample', 'web');
  const command = /Try it: shelfsync (.*)/.exec(stderr)[1].split(' ');
  const { json } = await run(...command, '--id', '2', '--explain', '--json');
  expect(json.warnings).toEqual([]);
  expect(json.explain[0].values).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ field: 'description', value: 'Mug', file: 'shopify' }),
      expect.objectContaining({ field: 'material', value: 'enamel', file: 'base.yaml' }),
    ]),
  );
  expect((await run('mapping', 'show', 'maps/web.yaml')).stdout).toMatch(
    /material <- .*\(base.yaml\)/,
  );
});

it.each([
  ['shopfy', 'Did you mean shopify?'],
  ['shopify/nothing', 'Use one of: shopify/products'],
  ['.', 'it is not a file'],
])('says why it cannot extend %s', (name, message) => {
  expect(() => compileMapping(parseMapping(`extends: ${name}`))).toThrow(message);
});

it('lets the playground extend a connector or what it is handed, and no file', async () => {
  const find = await finderAmong([{ writtenAs: 'base.yaml', name: 'maps/base.yaml', content: {} }]);
  const from = parseMapping('extends: x');
  expect(find('shopify', from).name).toBe('shopify');
  expect(find('base.yaml', from).name).toBe('maps/base.yaml');
  expect(find('package.json', from)).toContain('It reads no files');
});
