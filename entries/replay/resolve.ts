import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  type Config,
  type ConfigObject,
  isLoaded,
  type LoadOptions,
  loadConfig,
  prepareConnections,
} from '@shelfsync/config';
import type { AnyConnector } from '@shelfsync/connector-kit';
import { loadRecordings, type Prepared, type ReplayOptions } from '@shelfsync/testkit';

/** Which connection to replay as. */
export type ConnectionChoice<Settings = unknown> = {
  /** The path of a mapping file, in place of the connection's own. */
  readonly mapping?: string | URL;
  /** For `${NAME}` in the config. It defaults to the process's environment. */
  readonly env?: LoadOptions['env'];
} & (
  | {
      /** A connector, or a built-in one's name. */
      readonly connector: AnyConnector<Settings> | string;
      /** The connection's keys, as in the config file. Any credentials will do. */
      readonly settings: ReplayOptions['settings'];
      readonly config?: undefined;
    }
  | {
      /** A config file's path, what it would hold, or what `loadConfig` gave. */
      readonly config: string | URL | ConfigObject | Config;
      readonly connector?: undefined;
      readonly settings?: undefined;
    }
);

type Options = Omit<ReplayOptions, 'connector' | 'settings'> & ConnectionChoice;
type Resolved = Pick<ReplayOptions, 'connector' | 'settings' | 'recording'> & Prepared;

/** Sets the connection up as `sync` would. A connector with no file to read needs none of that. */
export async function resolveConnection(options: Options): Promise<Resolved> {
  const { connector, settings, config, mapping } = options;
  if ((connector === undefined) === (config === undefined)) {
    throw new TypeError('Give either a connector with its settings, or a config.');
  }
  const recording = await loadRecordings(options);
  if (typeof connector === 'object' && mapping === undefined) {
    return { connector, settings, recording };
  }

  const loaded = await load(options, recording[0]?.connection);
  const connections = loaded.connections.map((entry) => ({
    ...entry,
    mappingFile: mapping === undefined ? entry.mappingFile : pathOf(mapping),
    parameters: { ...entry.parameters, ...options.parameters },
    retry: { ...entry.retry, ...options.retry },
  }));
  const profile = options.profile ?? loaded.profile;
  const processors = { ...loaded.processors, ...options.processors };
  const [prepared] = await prepareConnections(
    { ...loaded, profile, processors, connections },
    options.mappings,
  );
  if (!prepared) throw new TypeError(`The config was loaded without the connection to replay.`);
  return {
    connector: prepared.connector,
    settings: Object(prepared.settings),
    recording,
    prepared,
  };
}

/** A config with just the one connection. */
async function load(options: Options, recordedName: string | undefined): Promise<Config> {
  const { connector, settings, config, connection, env } = options;
  const without = ['worker', 'credentials', 'database'] as const;
  if (config === undefined) {
    const [type, connectors] =
      typeof connector === 'string' ? [connector, []] : [connector.name, [connector]];
    const connections = { [connection ?? recordedName ?? type]: { ...settings, connector: type } };
    return loadConfig({ config: { connections }, connectors, env, without });
  }

  const choose = ({ listed }: Config): string => {
    const names = listed.map(({ name }) => name);
    const name = connection ?? (names.length === 1 ? names[0] : recordedName);
    if (name !== undefined && names.includes(name)) return name;
    throw new TypeError(
      `Give one of the config's connections as "connection": ${names.join(', ')}.`,
    );
  };
  const isPath = typeof config === 'string' || config instanceof URL;
  if (!isPath && isLoaded(config)) {
    const chosen = choose(config);
    return { ...config, connections: config.connections.filter(({ name }) => name === chosen) };
  }
  const source = { ...(isPath ? { file: pathOf(config) } : { config }), env, without };
  const chosen = choose(await loadConfig({ ...source, connections: [] }));
  return loadConfig({ ...source, connections: [chosen] });
}

function pathOf(file: string | URL): string {
  return file instanceof URL ? fileURLToPath(file) : resolve(file);
}
