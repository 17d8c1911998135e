// What the playground's form holds when it opens.
import { CommandError } from '@shelfsync/config/errors';
import type { Reject } from '@shelfsync/database';
import type { Json } from '@shelfsync/mapping';
import { mappingToYaml } from '@shelfsync/mapping/files';
import { readSample } from '@shelfsync/sync';
import { definitionOf, type NamedMapping } from '../mapping-rows.ts';
import type { PlaygroundForm } from './preview.ts';

const SAMPLE_SIZE = 5;

/** A sync asks the store for these. Here they are only something to edit. */
const SAMPLE_PARAMETERS: Readonly<Record<string, Json>> = { currency: 'USD', weightUnit: 'kg' };

/** A connection's mapping, and with it the payload of a reject if there is one to work on. */
export function initialForm(chosen: NamedMapping, reject: Reject | undefined): PlaygroundForm {
  const { connection, mapping } = chosen;
  const known = { ...SAMPLE_PARAMETERS, ...reject?.parameters, ...connection.parameters };
  return {
    mapping: mappingToYaml(definitionOf(mapping.layers.at(-1))),
    response: reject ? JSON.stringify(JSON.parse(reject.payload), null, 2) : '',
    parameters: parametersText(mapping.parameters, known),
  };
}

/** The first records of the store, with its own parameters. */
export async function sampleForm(
  { connection, name, mapping }: NamedMapping,
  signal: AbortSignal,
): Promise<Omit<PlaygroundForm, 'mapping'>> {
  const stream = connection.streams.find(({ mappings }) => mappings.has(name));
  const sample = stream && (await readSample(connection, stream, { limit: SAMPLE_SIZE, signal }));
  if (!sample) throw new CommandError(`${connection.name} has no records to take a sample of.`);
  return {
    response: JSON.stringify(sample.document, null, 2),
    parameters: parametersText(mapping.parameters, sample.parameters),
  };
}

function parametersText(names: readonly string[], values: Readonly<Record<string, Json>>): string {
  return names.map((name) => `${name}: ${JSON.stringify(values[name] ?? null)}`).join('\n');
}

export const EXAMPLE: PlaygroundForm = {
  mapping: `mappings:
  - { sequence: 10, type: TableNode, source: /goods }

  - { sequence: 100, type: RecordNode, source: /goods, table: item, parentSequence: 10 }
  - { sequence: 110, type: Element, source: ref, table: item, field: no }
  - { sequence: 120, type: Element, source: name, table: item, field: description }
  - { sequence: 130, type: Element, source: price, table: item, field: unit_price }

  - sequence: 200
    type: RecordNode
    source: /goods/sizes
    table: item_variant
    parentSequence: 100
  - { sequence: 210, type: Element, source: ref, table: item_variant, field: code }
  - { sequence: 220, type: Element, source: fit, table: item_variant, field: description }
`,
  response: `{
  "goods": [
    {
      "ref": "tarp-2",
      "name": "Ridge Tarp",
      "price": "64.50",
      "sizes": [
        { "ref": "s", "fit": "2 x 3 m" },
        { "ref": "l", "fit": "3 x 4 m" }
      ]
    },
    { "ref": "peg", "name": "Peg", "price": 9 },
    { "ref": "hut", "name": "Hut", "price": "ask" }
  ]
}
`,
  parameters: '',
};
