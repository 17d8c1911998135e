import type { z } from 'zod';
import type { Schema } from './coerce.ts';
import { BUILT_IN_CONNECTORS } from './connectors.ts';
import { configSchema, connectionSchema } from './schema.ts';
import { hasKeys } from './tree.ts';
import { inputSchemaOf } from './validate.ts';

const VARIABLE: Schema = { type: 'string', pattern: '\\$\\{.+\\}' };
const DRAFT = 'http://json-schema.org/draft-07/schema#';

/** The config file's JSON Schema, for editors, made from the schemas that validate it. */
export async function configJsonSchema(): Promise<object> {
  const $defs: Record<string, Schema> = {};
  const engine = forEditors(connectionSchema, 'connection', $defs);
  const names = Object.keys(BUILT_IN_CONNECTORS);
  const byConnector: Schema[] = [];
  for (const [name, load] of Object.entries(BUILT_IN_CONNECTORS)) {
    const settings = forEditors((await load()).settings, name, $defs);
    byConnector.push({
      if: { properties: { connector: { const: name } }, required: ['connector'] },
      // biome-ignore lint/suspicious/noThenProperty: the keyword is JSON Schema's.
      then: { ...settings, properties: { ...engine.properties, ...settings.properties } },
    });
  }

  const connector = { ...(engine.properties?.connector as Schema), examples: names };
  const connection: Schema = {
    type: 'object',
    required: ['connector'],
    properties: { ...engine.properties, connector },
    allOf: byConnector,
  };
  const top = forEditors(configSchema, 'config', $defs);
  const connections = {
    ...(top.properties?.connections as Schema),
    additionalProperties: connection,
  };
  return {
    $schema: DRAFT,
    title: 'shelfsync config',
    ...top,
    properties: { ...top.properties, connections },
    $defs,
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
