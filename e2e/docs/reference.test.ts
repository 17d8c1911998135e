// The reference lists what the code has: no more, and no less.
import { configJsonSchema } from '@shelfsync/config/json-schema';
import { ITEM_TABLES, SALES_TABLES, STOCK_TABLE } from '@shelfsync/tables';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../apps/cli/src/commands/index.ts';
import { codeIn, read, rowsOf, sectionOf } from './markdown.ts';

test('the commands, each with its flags', () => {
  const program = new Command();
  for (const declare of COMMANDS) declare(program, () => async () => {});
  const entriesOf = (command, words) => {
    const flags = command.options.map(({ long }) => long).sort();
    const isGroup = command.commands.length > 0 && flags.length === 0;
    const below = command.commands.flatMap((it) => entriesOf(it, [...words, it.name()]));
    return isGroup ? below : [[words.join(' '), flags], ...below];
  };

  const listed = rowsOf(sectionOf('docs/commands.md', 'Commands')).map(([name, , flags]) => [
    codeIn(name)[0],
    codeIn(flags).sort(),
  ]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(entriesOf(program, [])));
});

const config = await configJsonSchema();
const connection = config.properties.connections.additionalProperties;
const destination = config.properties.destinations.additionalProperties;

/** The settings of one connector or destination type, without the keys that all of them share. */
function ownKeys(entry, kind) {
  const { then } = entry.allOf.find((it) => Object.values(it.if.properties)[0].const === kind);
  const isOwn = ([key, schema]) =>
    schema !== entry.properties[key] && !entry.required.includes(key);
  return { properties: Object.fromEntries(Object.entries(then.properties).filter(isOwn)) };
}

const rest = ownKeys(connection, 'rest');
const erp = ownKeys(destination, 'business-central');
const stream = connection.properties.streams.additionalProperties.anyOf.at(-1);

/** Every key at any depth, through lists, records, unions and references. */
function keysWithin(schema, seen = new Set()) {
  if (typeof schema !== 'object' || seen.has(schema)) return [];
  seen.add(schema);
  // An inline mapping has a reference of its own.
  const { mapping: _, ...properties } = schema.properties ?? {};
  const inner = [
    ...Object.values(properties),
    ...(schema.anyOf ?? schema.oneOf ?? []),
    schema.items,
    schema.additionalProperties,
    config.$defs[schema.$ref?.split('/').at(-1)],
  ];
  return [...Object.keys(properties), ...inner.flatMap((it) => keysWithin(it, seen))];
}

test.each([
  ['configuration', 'Top-level keys', config],
  ['configuration', 'Connections', connection],
  ['configuration', 'Streams', stream],
  ['shopify', 'Settings', ownKeys(connection, 'shopify')],
  ['bigcommerce', 'Settings', ownKeys(connection, 'bigcommerce')],
  ['woocommerce', 'Settings', ownKeys(connection, 'woocommerce')],
  ['api-functions', 'Settings', rest],
  ['api-functions', 'Functions', rest.properties.functions.additionalProperties],
  ['destinations', 'Settings', destination],
  ['business-central', 'Settings', erp],
  ['business-central', 'Items', erp.properties.items],
  ['business-central', 'Orders', erp.properties.orders],
])('the config keys in %s.md, under %s', (page, heading, { properties }) => {
  const listed = rowsOf(sectionOf(`docs/${page}.md`, heading)).flatMap(([keys]) => codeIn(keys));
  // A row for `retry.attempts` does not stand for the rest of `retry`.
  const keys = Object.entries(properties).flatMap(([key, schema]) =>
    listed.some((it) => it.startsWith(`${key}.`))
      ? Object.keys(schema.properties).map((inner) => `${key}.${inner}`)
      : key,
  );
  expect(listed.sort()).toEqual(keys.filter((key) => key !== '$schema').sort());
});

test.each([
  ['api-functions', rest],
  ['business-central', erp],
])('%s.md names every nested config key', (page, schema) => {
  const text = read(`docs/${page}.md`);
  const isNamed = (key) => new RegExp(`[\`.]${key}\`|\\b${key}:`).test(text);
  expect(keysWithin(schema).filter((key) => !isNamed(key))).toEqual([]);
});

test.each(ITEM_TABLES)('the fields of $name, each with its number', ({ no, name, fields }) => {
  const listed = sectionOf('docs/tables.md', `${no} \`${name}\``).match(/`\w+` \(\d+\)/g);
  expect(listed.sort()).toEqual(fields.map((it) => `\`${it.name}\` (${it.no})`).sort());
});

test.each([...SALES_TABLES, STOCK_TABLE])('the key and fields of $name', (table) => {
  const rows = rowsOf(sectionOf('docs/tables.md', 'Sales and stock tables'));
  const [, key, fields] = rows.find(([name]) => name.trim() === `${table.no} \`${table.name}\``);
  const others = codeIn(fields.replace(/\(.*\)/, ''));
  expect(['connection', ...codeIn(key)]).toEqual(table.key);
  expect([...table.key, 'sync_status', ...others].sort()).toEqual(
    table.fields.map(({ name }) => name).sort(),
  );
});

test.each([
  ['shelfsync', 'index'],
  ['shelfsync/mapping', 'mapping'],
  ['shelfsync/headers', 'headers'],
  ['shelfsync/testkit', 'testkit'],
])('the exports of %s', (name, entry) => {
  const exported = read(`entries/${entry}.ts`)
    .replace(/^\/\/.*/gm, '')
    .match(/\w+(?=,| \})/g);
  expect(codeIn(sectionOf('docs/library.md', `\`${name}\``)).sort()).toEqual(exported.sort());
});
