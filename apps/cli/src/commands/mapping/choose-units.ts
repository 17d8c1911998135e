import type { Mapping, Unit } from '@shelfsync/mapping';

export interface UnitChoice {
  readonly id?: readonly string[];
  readonly limit?: number;
}

/** The same mapping, less the top-level records that `--id` and `--limit` leave out. */
export function choosing(mapping: Mapping, { id: ids, limit }: UnitChoice): Mapping {
  if (ids === undefined && limit === undefined) return mapping;
  return {
    ...mapping,
    outline: undefined,
    run: (document, options) =>
      mapping
        .run(document, options)
        .filter((unit) => ids?.some((id) => hasId(unit, id)) ?? true)
        .slice(0, limit),
  };
}

/** A record goes by its external id, by any other key of a top-level row, and by its SKU. */
export function hasId({ records }: Unit, id: string): boolean {
  return records
    .filter(({ node }) => !node.parent)
    .flatMap(({ node, values, candidates }) => [
      ...node.table.key.filter((name) => name !== 'connection').map((name) => values[name]),
      ...candidates.map(({ value }) => value),
    ])
    .some((value) => value !== undefined && [id, id.toUpperCase()].includes(String(value)));
}
