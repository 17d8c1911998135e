import type { AnyConnector } from '@shelfsync/connector-kit';
import type { Destination } from '@shelfsync/delivery';
import type { Json, Processor } from '@shelfsync/mapping';
import type { Layout, Profile } from '@shelfsync/tables';
import type { Schedule } from './schedule.ts';

/** A config file, validated, with its variables filled in and its paths made absolute. */
export interface Config {
  readonly file: string;
  readonly folder: string;
  /** `file:` and an absolute path, or a PostgreSQL URL. */
  readonly database: string;
  readonly profile: Profile;
  readonly history: { readonly keepMs: number; readonly bodies: 'failed' | 'all' };
  readonly concurrency: number;
  readonly notify: string | undefined;
  readonly notifyChanges?: boolean;
  readonly timezone: string;
  readonly console: { readonly token?: string | undefined; readonly hosts?: readonly string[] };
  readonly processors: Readonly<Record<string, Processor>>;
  /** The plugins' connectors, by name in lower case. */
  readonly connectors?: ReadonlyMap<string, AnyConnector>;
  /** Every connection in the file, with the keys that can be read without its connector. */
  readonly listed: readonly ListedConnection[];
  /** The connections that were asked for. */
  readonly connections: readonly ConnectionConfig[];
  /** As `listed` and `connections`. */
  readonly listedDestinations?: readonly ListedDestination[];
  readonly destinations?: readonly Destination[];
}

export interface ListedDestination {
  readonly name: string;
  readonly type: string;
  readonly schedule: Schedule | undefined;
}

/** The part of a config that every mapping depends on. */
export interface MappingConfig extends Pick<Config, 'profile' | 'processors'> {
  /** The plugins' connectors, by name in lower case. */
  readonly connectors: ReadonlyMap<string, AnyConnector>;
}

export interface ListedConnection {
  readonly name: string;
  readonly connector: string;
  readonly schedule: Schedule | undefined;
  /** Of the streams that have a schedule of their own. */
  readonly streamSchedules: Readonly<Record<string, Schedule>>;
}

export interface ConnectionConfig {
  readonly name: string;
  readonly connector: AnyConnector;
  /** The remaining keys, parsed by the connector's schema. */
  readonly settings: unknown;
  readonly baseUrl: string | undefined;
  readonly mappingFile: string | undefined;
  readonly parameters: Readonly<Record<string, Json>>;
  readonly schedule: Schedule | undefined;
  readonly timeoutMs: number | undefined;
  readonly pageSize?: number | undefined;
  readonly parallelCalls?: number | undefined;
  readonly retry: { readonly attempts?: number; readonly maxDelayMs?: number };
  readonly fullEveryMs: number | undefined;
  readonly overlapMs: number | undefined;
  readonly renamedFrom: string | undefined;
  readonly layout?: Layout | undefined;
  readonly reuseKeys?: boolean | undefined;
  /** The streams that the file names and does not turn off. */
  readonly streams: Readonly<Record<string, StreamConfig>>;
  readonly webhooks?: { readonly secrets: readonly string[] } | undefined;
}

export interface StreamConfig {
  readonly mappingFile: string | undefined;
  readonly schedule: Schedule | undefined;
  readonly fullEveryMs: number | undefined;
  readonly overlapMs: number | undefined;
  readonly since: string | undefined;
  readonly personalData: boolean | undefined;
  readonly openEveryMs: number | undefined;
}
