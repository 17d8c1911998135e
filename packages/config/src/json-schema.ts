import type { z } from 'zod';
import type { Schema } from './coerce.ts';
import { BUILT_IN_CONNECTORS, BUILT_IN_DESTINATIONS } from './connectors.ts';
import { configSchema, connectionSchema, destinationSchema } from './schema.ts';
import { hasKeys } from './tree.ts';
import { inputSchemaOf } from './validate.ts';

const VARIABLE: Schema = { type: 'string', pattern: '\\$\\{.+\\}' };
const DRAFT = 'http://json-schema.org/draft-07/schema#';

/** The config file's JSON Schema, for editors, made from the schemas that validate it. */
export async function configJsonSchema(): Promise<object> {
  const $defs: Record<string, Schema> = {};
  const connection = await entrySchema('connector', connectionSchema, BUILT_IN_CONNECTORS, $defs);
  const destination = await entrySchema('type', destinationSchema, BUILT_IN_DESTINATIONS, $defs);
  const top = forEditors(configSchema, 'config', $defs);
  const section = (name: string, entry: Schema) => ({
    [name]: { ...(top.properties?.[name] as Schema), additionalProperties: entry },
  });
  return {
    $schema: DRAFT,
    title: 'shelfsync config',
    ...top,
    properties: {
      ...top.properties,
      ...section('connections', connection),
      ...section('destinations', destination),
    },
    $defs,
  };
}

/** An entry has the engine's keys, and the settings of the kind that `key` names. */
async function entrySchema(
  key: string,
  engineSchema: z.ZodType,
  kinds: Readonly<Record<string, () => Promise<{ readonly settings: z.ZodType }>>>,
  $defs: Record<string, Schema>,
): Promise<Schema> {
  const engine = forEditors(engineSchema, key, $defs);
  const byKind: Schema[] = [];
  for (const [name, load] of Object.entries(kinds)) {
    const settings = forEditors((await load()).settings, name, $defs);
    byKind.push({
      if: { properties: { [key]: { const: name } }, required: [key] },
      // biome-ignore lint/suspicious/noThenProperty: the keyword is JSON Schema's.
      then: { ...settings, properties: { ...engine.properties, ...settings.properties } },
    });
  }
  const kind = { ...(engine.properties?.[key] as Schema), examples: Object.keys(kinds) };
  return {
    type: 'object',
    required: [key],
    properties: { ...engine.properties, [key]: kind },
    allOf: byKind,
  };
}

/** Moves a schema's definitions into the shared ones, under a prefix that keeps them apart. */
function forEditors(schema: z.ZodType, prefix: string, shared: Record<string, Schema>): Schema {
  const revive = (key: string, value: unknown): unknown =>
    key === '$ref' ? String(value).replace('#/$defs/', `#/$defs/${prefix}-`) : asWritten(value);
  const { $schema: _, $defs, ...own } = JSON.parse(JSON.stringify(inputSchemaOf(schema)), revive);
  for (const [name, definition] of Object.entries<Schema>($defs ?? {})) {
    shared[`${prefix}-${name}`] = definition;
  }
  return own;
}

/** An editor sees the file before variables are filled in, and before numbers are read as text. */
function asWritten(value: unknown): unknown {
  if (!hasKeys(value) || 'const' in value) return value;
  const { description, ...schema } = value as Schema;
  if (schema.type === 'object' && schema.properties) {
    return { additionalProperties: false, ...value };
  }
  if (!['string', 'number', 'integer', 'boolean'].includes(String(schema.type))) return value;
  const asNumber = schema.type === 'string' && !schema.enum ? [{ type: 'number' }] : [];
  return { description, anyOf: [schema, VARIABLE, ...asNumber] };
}
