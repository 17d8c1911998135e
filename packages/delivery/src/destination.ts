import { DELIVERY_STREAM } from '@shelfsync/database';
import type { ClientOptions } from '@shelfsync/http';
import type { Table } from '@shelfsync/mapping';
import type { Connection, ConnectionStream } from '@shelfsync/sync';
import { type Profile, SALES_TABLES } from '@shelfsync/tables';
import type { DestinationType, EntitySet } from './contract.ts';

/** One destination, ready to be delivered to. */
export interface Destination<Settings = unknown>
  extends Pick<ClientOptions, 'timeoutMs' | 'retry'> {
  readonly name: string;
  readonly type: DestinationType<Settings>;
  /** As the type's own schema gave them. */
  readonly settings: Settings;
  /** That of the tables. */
  readonly profile: Profile;
  /** An origin that replaces the API's. */
  readonly baseUrl?: string | undefined;
  /** In which an order's day is told. Defaults to UTC. */
  readonly timezone?: string | undefined;
  /** The `since` of each connection's orders, for a destination that states none. */
  readonly ordersSince?: Readonly<Record<string, string>>;
}

/** Those of a set's fields that hold personal data, by the destination's names. */
export function personalFields(set: EntitySet, tables: Iterable<Table> = SALES_TABLES): string[] {
  const fields = [...tables].find(({ name }) => name === set.table)?.fields ?? [];
  return Object.keys(set.fields).filter((it) =>
    fields.some(({ name, personal }) => personal && name === set.fields[it]),
  );
}

export const STREAM: ConnectionStream = {
  name: DELIVERY_STREAM,
  mappings: new Map(),
  fullEveryMs: Number.POSITIVE_INFINITY,
  overlapMs: 0,
  openEveryMs: Number.POSITIVE_INFINITY,
  personalData: true,
  async *scan() {},
};

/**
 * A destination as a connection with one stream that reads nothing. That gives it a connection's
 * client, lock, run history, health and recordings.
 */
export function asConnection(destination: Destination): Connection {
  const { name, type, settings, baseUrl, timeoutMs, retry } = destination;
  return {
    name,
    settings,
    baseUrl,
    timeoutMs,
    retry,
    connector: {
      name: type.name,
      settings: type.settings,
      api: () => type.api(settings),
      secrets: [
        ...(type.secrets ?? []),
        ...type.entitySets(settings).flatMap((set) => personalFields(set)),
      ],
      describe: async () => ({ id: name }),
      streams: () => ({}),
    },
    streams: [STREAM],
    mappings: new Map(),
    mappingSources: new Map(),
    declaredMappings: [],
    tables: [],
    rules: [],
  };
}
