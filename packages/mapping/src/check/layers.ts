import { resolve } from 'node:path';
import { isObject } from '../document/shapes.ts';
import type { CompileOptions, MappingSource } from '../records.ts';
import { type Finding, MappingError, MappingFile, Site } from './findings.ts';
import { checkShape, type Parsed } from './shape.ts';

/** One of the mappings in a chain of `extends`. Each has sequences of its own. */
export interface Layer extends Parsed {
  readonly source: MappingSource;
  readonly site: Site;
}

/** Links to folders can make a cycle whose paths all differ. */
const MAX_LAYERS = 20;

/** What a mapping extends, or `undefined` if nothing. It is not yet checked. */
export function extendedBy(source: MappingSource): unknown {
  const content: unknown = source instanceof MappingFile ? source.content : source;
  return isObject(content) ? content.extends : undefined;
}

/** A mapping and all that it extends, the first of the chain first. Throws if one is missing. */
export function readLayers(
  source: MappingSource,
  options: CompileOptions,
  findings: Finding[],
): Layer[] {
  const layers: Layer[] = [];
  for (let next = source; ; ) {
    const file = next instanceof MappingFile ? next : undefined;
    const site = new Site(findings, file);
    layers.unshift({ ...checkShape(file ? file.content : next, site), source: next, site });
    if (extendedBy(next) === undefined) return layers;

    const base = findBase(next, options, site.at('extends'));
    if (!base) throw new MappingError(findings);
    if (layers.length === MAX_LAYERS || layers.some((layer) => isSame(layer.source, base))) {
      const names = [...layers.map((layer) => layer.source).reverse(), base].map(nameOf);
      site.at('extends').error(`These extend one another: ${names.join(' -> ')}. Break the cycle.`);
      throw new MappingError(findings);
    }
    next = base;
  }
}

function findBase(
  source: MappingSource,
  { findExtended }: CompileOptions,
  site: Site,
): MappingSource | undefined {
  const name = extendedBy(source);
  if (typeof name === 'string' && name.trim() !== '') {
    const found = findExtended?.(name.trim(), source) ?? `There is no mapping "${name}" to extend.`;
    return typeof found === 'string' ? site.error(found) : found;
  }
  if (isObject(name) && !(source instanceof MappingFile)) return name as unknown as MappingSource;
  return site.error('"extends" must name one connector, CONNECTOR/STREAM or mapping file.');
}

function isSame(a: MappingSource, b: MappingSource): boolean {
  if (!(a instanceof MappingFile && b instanceof MappingFile)) return a === b;
  return a.isConnectors === b.isConnectors && resolve(a.name) === resolve(b.name);
}

function nameOf(source: MappingSource): string {
  return source instanceof MappingFile ? source.name : 'a definition';
}
