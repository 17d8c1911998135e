// Writes the JSON Schemas that ship beside the bundle, for completion in editors.
import { writeFileSync } from 'node:fs';
import { configJsonSchema } from '@shelfsync/config/json-schema';
import { mappingJsonSchema } from '@shelfsync/mapping';

const schemas = { config: await configJsonSchema(), mapping: mappingJsonSchema() };
for (const [name, schema] of Object.entries(schemas)) {
  const file = new URL(`../dist/${name}.schema.json`, import.meta.url);
  writeFileSync(file, `${JSON.stringify(schema, null, 2)}\n`);
}
