import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AnyConnector } from '@shelfsync/connector-kit';
import type { DestinationType } from '@shelfsync/delivery';
import type { Processor } from '@shelfsync/mapping';
import { describeFailure } from './errors.ts';
import type { Problems } from './problems.ts';
import { hasKeys, type Keys } from './tree.ts';

export interface Plugins {
  /** By name in lower case. */
  readonly connectors: ReadonlyMap<string, AnyConnector>;
  readonly destinations: ReadonlyMap<string, DestinationType>;
  readonly processors: Readonly<Record<string, Processor>>;
  /** False when a module could not be loaded. */
  readonly complete: boolean;
}

const CONNECTOR_PARTS: Readonly<Record<string, (connector: Keys) => boolean>> = {
  name: ({ name }) => typeof name === 'string' && name !== '',
  'settings (a zod 4 schema)': ({ settings }) => hasKeys(settings) && '_zod' in settings,
  api: ({ api }) => typeof api === 'function',
  mapping: (it) => hasOnlyStreams(it) || typeof it.mapping === 'function' || hasKeys(it.mapping),
  describe: ({ describe }) => typeof describe === 'function',
  scan: (it) => hasOnlyStreams(it) || typeof it.scan === 'function',
};

function hasOnlyStreams({ streams, scan, mapping }: Keys): boolean {
  return typeof streams === 'function' && scan === undefined && mapping === undefined;
}

/** Imports each module, by path or package name. */
export async function loadPlugins(
  specifiers: readonly unknown[],
  folder: string,
  problems: Problems,
): Promise<Plugins> {
  const connectors = new Map<string, AnyConnector>();
  const destinations = new Map<string, DestinationType>();
  const processors = new Map<string, Processor>();
  let complete = true;
  for (const [index, specifier] of specifiers.entries()) {
    if (typeof specifier !== 'string') continue;
    try {
      const found = exportsOf(await import(await locate(specifier, folder)));
      for (const connector of found.connectors) {
        addOnce(connectors, 'connector', connector.name.toLowerCase(), connector);
      }
      for (const type of found.destinations) {
        addOnce(destinations, 'destination', type.name.toLowerCase(), type);
      }
      for (const [name, processor] of found.processors) {
        addOnce(processors, 'processor', name, processor);
      }
    } catch (error) {
      complete = false;
      problems.add(['plugins', index], `${specifier} cannot be loaded: ${explain(error)}`);
    }
  }
  return { connectors, destinations, processors: Object.fromEntries(processors), complete };
}

async function locate(specifier: string, folder: string): Promise<string> {
  if (specifier.startsWith('file:')) return specifier;
  const path = resolve(folder, specifier);
  const manifest = join(path, 'package.json');
  const { name, exports } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : {};
  if (name && exports) return resolvePackage(name, path);
  try {
    return pathToFileURL(createRequire(manifest).resolve(path)).href;
  } catch {
    if (!/^[./\\]/.test(specifier)) return resolvePackage(specifier, folder);
    throw new Error(`there is no such file in ${folder}. Check the path, or build it first.`);
  }
}

async function resolvePackage(name: string, folder: string): Promise<string> {
  const resolver = await import('import-meta-resolve');
  let url: string;
  try {
    url = resolver.resolve(name, pathToFileURL(join(folder, '/')).href);
  } catch (error) {
    if (describeFailure(error).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new Error(`it is neither a file in ${folder} nor a package installed there.`);
  }
  if (!url.startsWith('file:') || existsSync(new URL(url))) return url;
  throw new Error(`its package exports ${fileURLToPath(url)}, which is missing. Build it first.`);
}

function exportsOf(module: Keys): {
  connectors: AnyConnector[];
  destinations: DestinationType[];
  processors: [string, Processor][];
} {
  // A CommonJS module's exports arrive under `default`.
  const all = { ...(hasKeys(module.default) && module.default), ...module };
  const listed = looksLikeConnector(all.connectors) ? [] : entriesOf(all.connectors);
  const connectors = [
    ...listed.map(([, connector]) => connector),
    ...Object.values(all).flat().filter(looksLikeConnector),
  ].map(checkConnector);
  const processors = entriesOf(all.processors).map(checkProcessor);
  const destinations = [...Object.values(all).flat(), ...entriesOf(all.destinations).flat()]
    .filter(looksLikeDestination)
    .map(checkDestination);
  if (connectors.length + destinations.length + processors.length > 0) {
    return { connectors, destinations, processors };
  }
  throw new Error('it exports no "connectors", no "processors" and no connector as its default.');
}

function entriesOf(collection: unknown): [string, unknown][] {
  if (collection instanceof Map) return [...collection];
  if (Array.isArray(collection)) return collection.map((item) => [item?.name, item]);
  return hasKeys(collection) ? Object.entries(collection) : [];
}

function looksLikeConnector(value: unknown): value is Keys {
  if (looksLikeDestination(value)) return false;
  return hasKeys(value) && ('scan' in value || ('name' in value && 'api' in value));
}

function checkConnector(value: unknown): AnyConnector {
  const parts = hasKeys(value) ? value : {};
  const missing = Object.entries(CONNECTOR_PARTS)
    .filter(([, fits]) => !fits(parts))
    .map(([label]) => label);
  if (missing.length === 0) return value as AnyConnector;
  const which = typeof parts.name === 'string' ? `its connector "${parts.name}"` : 'a connector';
  throw new Error(`${which} lacks ${missing.join(', ')}. Make it with defineConnector.`);
}

function looksLikeDestination(value: unknown): boolean {
  return hasKeys(value) && 'entitySets' in value;
}

function checkDestination(value: unknown): DestinationType {
  const parts = hasKeys(value) ? value : {};
  const missing = [
    ...['name', 'settings'].filter((part) => !parts[part]),
    ...['api', 'entitySets', 'open'].filter((part) => typeof parts[part] !== 'function'),
  ];
  if (missing.length === 0) return value as DestinationType;
  throw new Error(`its destination lacks ${missing.join(', ')}. Make it with defineDestination.`);
}

function checkProcessor([name, value]: [string, unknown]): [string, Processor] {
  if (name && typeof value === 'function') return [name, value as Processor];
  throw new Error(`its processor "${name}" is not a named function.`);
}

function addOnce<T>(known: Map<string, T>, kind: string, name: string, value: T): void {
  if ((known.get(name) ?? value) !== value) {
    throw new Error(`there is already a ${kind} named "${name}". Rename one of them.`);
  }
  known.set(name, value);
}

function explain(error: unknown): string {
  const { code, message } = describeFailure(error);
  if (code !== 'ERR_UNKNOWN_FILE_EXTENSION') return message;
  return 'this version of Node runs only JavaScript. Compile it, and name the .js file.';
}
