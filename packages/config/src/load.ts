import { dirname, resolve } from 'node:path';
import type { AnyConnector } from '@shelfsync/connector-kit';
import { resolveDatabaseUrl } from '@shelfsync/database';
import type { Destination } from '@shelfsync/delivery';
import { didYouMean } from '@shelfsync/mapping';
import type { Config, ConnectionConfig, MappingConfig } from './config.ts';
import { ConnectionReader } from './connection-reader.ts';
import { DestinationReader } from './destination-reader.ts';
import { readVariables } from './env-file.ts';
import { UsageError } from './errors.ts';
import { findConfigFile } from './find.ts';
import { type Needs, needsDestination } from './needs.ts';
import { loadPlugins } from './plugins.ts';
import { Problems } from './problems.ts';
import { configSchema } from './schema.ts';
import { readSource, sourceOf } from './source.ts';
import { hasKeys, pickKeys, valueAt } from './tree.ts';
import { Validator } from './validate.ts';
import { fillVariables } from './variables.ts';

/** What a config file would hold. Its relative paths start at the working folder. */
export interface ConfigObject {
  readonly connections: Readonly<Record<string, object>>;
  readonly [key: string]: unknown;
}

/** How errors name a config that is no file. */
const OBJECT_NAME = 'config';

export interface LoadOptions extends Needs {
  /** Defaults to `shelfsync.config.yaml`, `.yml` or `.json` in the working folder. */
  readonly file?: string | undefined;
  /** In place of a file. */
  readonly config?: ConfigObject;
  /** The program's own connectors, as if a plugin exported them. */
  readonly connectors?: readonly AnyConnector[];
  /** Defaults to the process's environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

/** Reads and validates a config. A ConfigError lists all its problems. */
export async function loadConfig(given: LoadOptions | ConfigObject = {}): Promise<Config> {
  const options: LoadOptions = isConfigObject(given) ? { config: given } : given;
  const file = options.config ? OBJECT_NAME : findConfigFile(options.file);
  const { tree, folder, problems } = await readTree(file, options);
  if (!hasKeys(tree)) problems.add([], 'is not a config: it must hold keys such as "connections"');
  const top = new Validator(configSchema).parse(tree, [], problems);

  const written = valueAt(tree, ['connections']);
  const entries = new Map(hasKeys(written) ? Object.entries(written) : []);
  const reader = new ConnectionReader({ folder, timezone: top?.timezone ?? 'UTC', problems });
  const listed = [...entries].flatMap(([name, keys]) => reader.list(name, keys) ?? []);

  const names = [...new Set(options.connections ?? entries.keys())];
  const targets = valueAt(tree, ['destinations']);
  const targetEntries = hasKeys(targets) ? Object.entries(targets) : [];
  const needed = targetEntries.filter(([name]) => needsDestination(name, options));
  const specifiers = names.length + needed.length > 0 ? [valueAt(tree, ['plugins'])].flat() : [];
  const loaded = await loadPlugins(specifiers, folder, problems);
  const own = (options.connectors ?? []).map((it) => [it.name.toLowerCase(), it] as const);
  const plugins = { ...loaded, connectors: new Map([...loaded.connectors, ...own]) };
  const connections: ConnectionConfig[] = [];
  for (const name of names) {
    const connection = await reader.read(name, entries.get(name), plugins);
    if (connection) connections.push(connection);
  }

  const { timezone = 'UTC', profile = 'default' } = top ?? {};
  const targetReader = new DestinationReader({ timezone, profile, connections: entries, problems });
  const listedDestinations = targetEntries.flatMap((entry) => targetReader.list(...entry) ?? []);
  const destinations: Destination[] = [];
  for (const [name, keys] of needed) {
    const destination = await targetReader.read(name, keys, plugins);
    if (destination) destinations.push(destination);
  }

  if (!top || problems.any) throw problems.toError();
  for (const name of names) checkConnectionName(name, listed, file);
  for (const name of options.destinations === 'all' ? [] : (options.destinations ?? [])) {
    checkName('destination', name, listedDestinations, file);
  }
  return {
    file: resolve(file),
    folder,
    database: resolveDatabaseUrl(top.database, folder),
    profile: top.profile,
    history: { keepMs: top.history.keep, bodies: top.history.bodies },
    concurrency: top.concurrency,
    notify: top.notify,
    notifyChanges: top.notifyChanges,
    timezone: top.timezone,
    console: top.console,
    processors: plugins.processors,
    connectors: plugins.connectors,
    listed,
    connections,
    listedDestinations,
    destinations,
  };
}

/** Among the options, `connections` is a list of names. */
function isConfigObject(given: LoadOptions | ConfigObject): given is ConfigObject {
  return hasKeys(given.connections);
}

export function isLoaded(config: Config | ConfigObject): config is Config {
  return Array.isArray(config.connections) && Array.isArray(config.listed);
}

/** Reads only `profile` and `plugins`, so that no credential or database has to be set. */
export async function loadMappingConfig(file: string): Promise<MappingConfig> {
  const { tree, folder, problems } = await readTree(file, {}, ['profile', 'plugins']);
  const profile = valueAt(tree, ['profile']) ?? null;
  const top = new Validator(configSchema).parse({ profile }, [], problems);
  const plugins = await loadPlugins([valueAt(tree, ['plugins'])].flat(), folder, problems);
  if (!top || problems.any) throw problems.toError();
  return { ...plugins, profile: top.profile };
}

/** Parses the file, or only some of its top-level keys, and fills in the variables. */
async function readTree(file: string, options: LoadOptions, keys?: readonly string[]) {
  const folder = dirname(resolve(file));
  const { tree, lineOf } = options.config ? sourceOf(options.config) : await readSource(file);
  const problems = new Problems(file, lineOf);
  const wanted = keys && hasKeys(tree) ? pickKeys(tree, (key) => keys.includes(key)) : tree;
  const variables = await readVariables(options.env ?? process.env, [folder, '.']);
  return { tree: fillVariables(wanted, variables, options, problems), folder, problems };
}

export function checkConnectionName(name: string, listed: Config['listed'], file: string): void {
  checkName('connection', name, listed, file);
}

function checkName(
  kind: string,
  name: string,
  listed: readonly { name: string }[],
  file: string,
): void {
  const known = listed.map((it) => it.name);
  if (known.includes(name)) return;
  const hint = didYouMean(name, known) ?? `It has: ${known.join(', ') || 'none'}.`;
  throw new UsageError(`${file} has no ${kind} named "${name}". ${hint}`);
}

export function requireConnections({ listed, file }: Config): void {
  if (listed.length > 0) return;
  throw new UsageError(`${file} has no connections. Add a store under "connections".`);
}
