import type { Api, ApiFunction } from '@shelfsync/http';
import type { Json, MappingDefinition } from '@shelfsync/mapping';
import type { z } from 'zod';
import type { Context } from './context.ts';
import type { ImageLimits } from './image-file.ts';
import type { Webhooks } from './webhooks.ts';

/** What every connector says of its store, however it reads the records. */
interface ConnectorBase<Settings> {
  /** What `connector:` says in the config file. */
  readonly name: string;
  /** A connection's own keys. `baseUrl`, `mapping`, `schedule` and the like are the engine's. */
  readonly settings: z.ZodType<Settings>;
  /** Where the API is, how to sign in, and how it signals errors and rate limits. */
  api(settings: Settings): Api;
  /** The most calls that a connection has in flight, unless it sets its own `parallelCalls`. */
  readonly parallelCalls?: number;
  /** Names of settings and of response fields whose values are secret, besides those of `auth`. */
  readonly secrets?: readonly string[];
  /**
   * Response fields (`job.id`) and headers that differ between two reads of an unchanged store.
   * A recording gives a text a fixed stand-in, and leaves anything else out.
   */
  readonly volatile?: readonly string[];
  /** Says which store this is. It opens every run, and `check` tries the credentials with it. */
  describe(context: Context<Settings>): Promise<Store>;
  /** The functions that `call` can run. */
  functions?(settings: Settings): readonly ApiFunction[];
  /** The page of a product in the store's admin, which the console links to. */
  productUrl?(settings: Settings, id: string): string;
  /** How to verify a webhook delivery, where its ids are, and how to subscribe. */
  readonly webhooks?: Webhooks<Settings>;
  /** The images that the store takes. `upload-image` checks every file before it sends one. */
  readonly imageLimits?: ImageLimits;
  /** Adds one image to a product. */
  uploadImage?(context: Context<Settings>, productId: string, file: string): Promise<UploadedImage>;
}

/**
 * A description of one kind of store. The engine does the rest: retries, checkpoints, keys,
 * deletions, rejects and logs. Its own mapping and reads are the stream `products`.
 */
export interface Connector<Settings = unknown>
  extends ConnectorBase<Settings>,
    Pick<Stream<Settings>, 'scan' | 'changes'> {
  /** Where each value goes. A function gives several by name, each written out or as a file's path. */
  readonly mapping: MappingDefinition | MappingsOf<Settings>;
  /** Reads records by id. Those that it does not give back are taken to be deleted. */
  recheck?(context: ReadContext<Settings>, ids: readonly string[]): AsyncIterable<Page>;
  /** Its other kinds of record, by name. */
  streams?(settings: Settings): Readonly<Record<string, Stream<Settings>>>;
}

/** A connector that declares all its streams. They are written in this order. */
export interface StreamConnector<Settings = unknown> extends ConnectorBase<Settings> {
  streams(settings: Settings): Readonly<Record<string, Stream<Settings>>>;
}

export type AnyConnector<Settings = unknown> = Connector<Settings> | StreamConnector<Settings>;

/** One kind of record, with its own watermark, checkpoint, counts and health. */
export interface Stream<Settings = unknown> {
  /** Where each value goes: written out, or as a file's path. */
  readonly mapping: MappingDefinition | string;
  /** It runs only if the config names it under `streams`. */
  readonly optional?: boolean;
  /**
   * What shows that a record is deleted: that the store `reported` it, or by default also that it
   * is `missing` from a complete scan. Only then is a scan repeated every `fullEvery`.
   */
  readonly deletions?: 'missing' | 'reported' | 'never';
  /** A complete scan never skips a record, so those that it lacks need not be read by id. */
  readonly isScanExact?: boolean;
  /** In place of `scanCalls`, for a store that cannot count: what the last scan noted that it took. */
  scanCallsIn?(bookmark: Json | undefined): number | undefined;
  /** It reads only records made since a time: by default, this many days before its first run. */
  readonly historyDays?: number;
  /** The store may change an open record without moving its time, so those are read again by id. */
  readonly rereadsOpen?: boolean;
  /** Response keys that hold a person's details: at any depth, or after a `/` only at the top. */
  readonly personalFields?: readonly string[];
  /** The scopes that the stream needs and the credentials lack. `check` names them. */
  missingScopes?(context: Context<Settings>): Promise<readonly string[]>;
  /**
   * Stands in for the connector's `describe`, if it can tell more cheaply that the store is still
   * the known one. A stream that has this gets none of the store's parameters.
   */
  confirmStore?(context: Context<Settings>, known: Store): Promise<Store | undefined>;
  /** Opens each run of the stream. Its parameters are added to the store's. */
  describe?(context: Context<Settings>): Promise<StreamInfo>;
  /** Reads every record. To return without an error is to say that none was left out. */
  scan(context: ReadContext<Settings>): AsyncIterable<Page>;
  /** Reads what changed since an ISO time, in whole seconds. Without it every run is a scan. */
  changes?(context: ReadContext<Settings>, since: string): AsyncIterable<Page>;
  /** Gives each of these records that the store has. Any others in its pages are ignored. */
  readByIds?(context: ReadContext<Settings>, ids: readonly string[]): AsyncIterable<Page>;
}

export type StreamInfo = Pick<Store, 'count' | 'scanCalls' | 'parameters'>;

/** Written as a method, so that a connector with any settings is a `Connector<unknown>`. */
type MappingsOf<Settings> = {
  of(settings: Settings): Readonly<Record<string, MappingDefinition | string>>;
}['of'];

export interface ReadContext<Settings = unknown> extends Context<Settings> {
  readonly store: Store;
  /** Where to go on from: that of the last page committed, if this read was interrupted. */
  readonly checkpoint: Json | undefined;
  /** The last `bookmark` of the last scan or read of changes that reached its end. */
  readonly bookmark?: Json | undefined;
  /** The keys that the mapping reads at a node's path, or `undefined` when it may read any. */
  keysRead(source: string): readonly string[] | undefined;
  /** Responses are kept, and another mapping may read them later. Leave no field out of them. */
  readonly keepsResponses: boolean;
  /** Warns that the read may have left records out. None is then marked as deleted. */
  doubt?(message: string): void;
}

export interface Store {
  /** Tells this store from every other, so that a connection cannot change stores unnoticed. */
  readonly id: string;
  /** What else is known of the store. It is kept with the id, for `isSameAs`, so it must hold no secret. */
  readonly traits?: Json;
  /** Whether a store that had another id is this one all the same. */
  isSameAs?(earlier: { readonly id: string; readonly traits: Json }): boolean;
  /** The store's clock in milliseconds since the epoch, if its responses have no Date header. */
  readonly time?: number | undefined;
  /** How many records a scan of `products` would give. */
  readonly count?: number;
  /** About how many calls a scan would take. A cheap scan is preferred to reading changes. */
  readonly scanCalls?: number;
  /** Values that mapping rows can name as `parameter`, such as the currency. */
  readonly parameters?: Readonly<Record<string, Json>>;
}

/** What is committed in one transaction. */
export interface Page {
  /** What the mapping reads, with every nested list whole. Absent when there are no records. */
  readonly document?: Json;
  /** Which mapping reads it, and whose records `deleted` names, if the stream has several. */
  readonly mapping?: string;
  /** Where a read resumes once this page is committed. */
  readonly checkpoint?: Json;
  /** What the next read needs to know, such as the highest id. It is kept once this read has ended. */
  readonly bookmark?: Json;
  /** An optional part could not be read, so the keys that are absent from a `json` field are kept. */
  readonly isPartial?: boolean;
  /** External ids that the store reports as deleted. */
  readonly deleted?: readonly string[];
}

export interface UploadedImage {
  readonly id: string;
  readonly url?: string;
}

/** Gives a connector's functions the type of its settings. */
export function defineConnector<Settings>(connector: Connector<Settings>): Connector<Settings>;
export function defineConnector<Settings>(
  connector: StreamConnector<Settings>,
): StreamConnector<Settings>;
export function defineConnector(connector: AnyConnector): AnyConnector {
  return connector;
}
