import type { Mapping } from '../records.ts';
import { type Finding, MappingFile } from './findings.ts';

/** Every row that could fill a field is skipped, so a sync would store nothing. */
export function mapsNothing({ nodes }: Mapping): boolean {
  return nodes.every(({ elements }) => elements.length === 0);
}

export function nothingMapped({ nodes, layers }: Mapping): Finding {
  const source = layers.at(-1);
  return {
    severity: 'error',
    ...(source instanceof MappingFile && { file: source.name }),
    message: `No ${nodes.length === 0 ? 'RecordNode' : 'Element'} takes effect, so nothing is mapped.`,
  };
}
