import type { Context, z } from '@shelfsync/connector-kit';
import type { Api } from '@shelfsync/http';
import type { FieldType, Json, Row } from '@shelfsync/mapping';
import type { Profile } from '@shelfsync/tables';

/**
 * A description of one kind of destination. The engine does the rest: what is owed, retries,
 * creating each record once, rejects and logs.
 */
export interface DestinationType<Settings = unknown> {
  /** What `type:` says in the config file. */
  readonly name: string;
  /** A destination's own keys. `schedule`, `timeout` and the like are the engine's. */
  readonly settings: z.ZodType<Settings>;
  api(settings: Settings): Api;
  /** Names of settings and of JSON fields whose values are secret or personal. */
  readonly secrets?: readonly string[];
  /** The profile that the tables must have for their values to fit. */
  readonly profile?: Profile;
  /** Which tables go where, each after those that it relates to. */
  entitySets(settings: Settings): readonly EntitySet[];
  /** Which orders it takes. Without an answer, it takes none. */
  orders?(settings: Settings): OrderPolicy | undefined;
  /** A field's value as the API takes it. By default it is sent as it is stored. */
  encode?(value: Json, type: FieldType): Json;
  /** Signs in, and says which destination this is. It writes nothing. */
  open(context: DestinationContext<Settings>): Promise<DestinationSession>;
}

export interface DestinationContext<Settings = unknown> extends Context<Settings> {
  /** Masks personal values in messages and errors, until it is given others. */
  conceal(values: readonly string[]): void;
}

/** A table whose rows are created once and then patched. Nothing is renamed or deleted. */
export interface EntitySet {
  /** Where in the destination the rows go. Under another name, they are delivered anew. */
  readonly name: string;
  readonly table: string;
  /** The table's field for each of the destination's. */
  readonly fields: Readonly<Record<string, string>>;
  /** Those of `fields` that identify a record in the destination, in any letter case. */
  readonly key: readonly string[];
  /** Those of `fields` that are patched when they change. */
  readonly update: readonly string[];
  /** Further values for a new record. */
  readonly defaults?: Values;
  /** Whether a record that the destination already has is written too, or only linked. */
  readonly adopt: boolean;
}

/** By the destination's names. */
export type Values = Record<string, Json>;

/** A record as the destination has it. */
export interface Entity {
  readonly id: string;
  /** What a write must name, such as an ETag. */
  readonly version?: string | undefined;
  readonly values: Values;
}

/** A patch if it has an `id`, and otherwise a create. */
export interface Write {
  readonly id?: string | undefined;
  readonly version?: string | undefined;
  readonly values: Values;
}

export type WriteOutcome =
  | { readonly kind: 'done'; readonly entity?: Entity | undefined }
  | {
      /**
       * `refused`: it will fail again as it is. `stale`: the record has changed, is gone, or exists
       * already. `throttled` and `failed`: it has ended, and may work later. `unanswered`: it may have
       * taken effect, or still may.
       */
      readonly kind: 'refused' | 'stale' | 'throttled' | 'failed' | 'unanswered';
      /** The destination's own words. */
      readonly message: string;
      readonly waitMs?: number | undefined;
    };

/** Each method that takes a list answers with one of the same length and order. */
export interface DestinationSession {
  /** Tells this destination from every other, so that it cannot be changed unnoticed. */
  readonly id: string;
  /** For people. */
  readonly name: string;
  /** The most writes that `write` is given at once. */
  readonly batchSize: number;
  findByKey(set: EntitySet, keys: readonly Values[]): Promise<(Entity | undefined)[]>;
  findById(set: EntitySet, ids: readonly string[]): Promise<(Entity | undefined)[]>;
  /** Each write stands or fails alone. It throws only what should end the run. */
  write(set: EntitySet, writes: readonly Write[]): Promise<WriteOutcome[]>;
  readonly orders?: OrderBook | undefined;
  /** For `check`: what the settings name that the destination lacks. */
  verify?(): Promise<string[]>;
}

export interface OrderPolicy {
  /** Where in the destination the orders go. */
  readonly name: string;
  /** No order from before this ISO day or time is delivered. */
  readonly since?: string | undefined;
  readonly paymentStatuses: readonly string[];
  readonly includeTests: boolean;
  /** What stands before the store's number, by connection. By default, its name and a dash. */
  readonly prefixes: Readonly<Record<string, string>>;
  readonly maxReferenceLength: number;
  /** How far the destination's total may be from the store's. */
  readonly tolerance: number;
  /** How long a create that got no answer is given to appear, before it is sent again. */
  readonly resendAfterMs: number;
  /** Whether a line that has no item is sent all the same. */
  readonly takesUnknownItems: boolean;
}

export interface OutgoingOrder {
  /** The store's number, made unique. The destination must be able to find the order by it. */
  readonly reference: string;
  /** In the destination's time zone. */
  readonly date: string;
  /** Its row of `sales_header`. */
  readonly header: Row;
  readonly lines: readonly OutgoingLine[];
}

export interface OutgoingLine {
  /** Its row of `sales_line`. */
  readonly row: Row;
  /** The destination's ids. */
  readonly itemId?: string | undefined;
  readonly variantId?: string | undefined;
}

/** An order as the destination has it. */
export interface BookedOrder {
  readonly id: string;
  readonly no: string;
  /** With tax. */
  readonly total: number;
  readonly currency?: string | undefined;
  /** Whether nobody has released, shipped or invoiced it yet. */
  readonly isDraft: boolean;
}

export interface OrderBook<Booked extends BookedOrder = BookedOrder> {
  /** What `create` would send, with personal data masked. */
  preview(order: OutgoingOrder): Values;
  /** Every order with each reference, oldest first, also those that have been invoiced. */
  find(references: readonly string[]): Promise<Booked[][]>;
  /** Creates all of the order or none of it. It must never repeat its request. */
  create(order: OutgoingOrder): Promise<WriteOutcome>;
  /** Sets right what the destination altered in a new draft. Gives nothing if all is right. */
  correct?(booked: Booked, order: OutgoingOrder): Promise<WriteOutcome | undefined>;
  /** Deletes a draft that a late request made, if it has the same lines as the order that is kept. */
  removeCopy?(copy: Booked, kept: Booked): Promise<boolean>;
}

/** Gives a destination type's functions the type of its settings. */
export function defineDestination<Settings>(
  type: DestinationType<Settings>,
): DestinationType<Settings> {
  return type;
}
