import type { Client, Clock } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';

export interface Context<Settings = unknown> {
  readonly settings: Settings;
  /** The connection's own `parameters`. They override the store's, which then need not be read. */
  readonly parameters: Readonly<Record<string, Json>>;
  readonly client: Client;
  readonly clock: Clock;
  readonly signal: AbortSignal;
  /** The settings of the stream that is being read. */
  readonly stream?: StreamSettings;
  /** The most records that the connection wants in a page. `pages` and `PageSizer` keep to it. */
  readonly pageSize?: number | undefined;
  /** How many calls may overlap: 1 if absent. `pages` and `inParallel` keep to it. */
  readonly parallelCalls?: number | undefined;
  warn(message: string): void;
  /** Shows what the run is about to wait for, such as `for export 7 (RUNNING)`. */
  onWait?(ms: number, detail: string): void;
}

export interface StreamSettings {
  /** With `historyDays`: records made before this ISO time, in whole seconds, are left out. */
  readonly since?: string;
  /** If false, do not ask the store for anyone's name, address, email or phone. */
  readonly personalData: boolean;
}
