import { isDeepStrictEqual } from 'node:util';
import type { Delivery } from '@shelfsync/database';
import type { Json, Row } from '@shelfsync/mapping';
import type { EntitySet, Values } from '../contract.ts';
import { digestOf } from '../rows.ts';

const MAX_REMEMBERED_LENGTH = 100;

/** One row, as the destination should have it. */
export class Entry {
  #digest: string | undefined;

  constructor(
    readonly set: EntitySet,
    readonly state: Delivery,
    /** By the destination's names. */
    readonly values: Row,
    /** The fields for which the row has a value. Others are not sent, except to clear them. */
    readonly filled: readonly string[],
    readonly personal: readonly string[],
  ) {}

  /** Changes with anything that may change the destination's answer. */
  get digest(): string {
    this.#digest ??= digestOf([this.values, this.set]);
    return this.#digest;
  }

  /** Whether there is anything to find out or to send. */
  get isOwed(): boolean {
    const { stage } = this.state;
    if (stage === 'linked') return this.set.adopt;
    return stage !== 'delivered' || this.changed().length > 0;
  }

  pick(fields: readonly string[]): Values {
    return Object.fromEntries(fields.map((field) => [field, this.values[field] ?? null]));
  }

  /** The fields to patch: those whose value is not known to have been sent. */
  changed(): string[] {
    return this.set.update.filter((field) => !this.wasSent(field));
  }

  wasSent(field: string, sent: Row = this.state.sent): boolean {
    return sent[field] === this.#remembered(field);
  }

  /** These fields as they are remembered once sent. */
  remembered(fields: readonly string[] = Object.keys(this.values)): Row {
    return Object.fromEntries(fields.map((field) => [field, this.#remembered(field)]));
  }

  /** The filled fields in which the destination has another value. */
  differing(found: Row): string[] {
    return this.filled.filter((field) => !isSame(this.values[field], found[field]));
  }

  #remembered(field: string): Json {
    const value = this.values[field] ?? null;
    const isLong = typeof value === 'string' && value.length > MAX_REMEMBERED_LENGTH;
    const isNested = typeof value === 'object' && value !== null;
    return isLong || isNested || this.personal.includes(field) ? digestOf(value) : value;
  }
}

/** A destination may leave a field out, trim text, put a code in capitals or reformat a time. */
function isSame(sent: Json | undefined, found: Json | undefined): boolean {
  if (found === undefined || isDeepStrictEqual(sent, found)) return true;
  if (typeof sent === 'number') return found !== '' && Number(found) === sent;
  if (typeof sent !== 'string' || typeof found !== 'string') return false;
  if (/^\d{4}-\d\d-\d\dT/.test(sent)) return Date.parse(sent) === Date.parse(found);
  return [sent.trim(), sent.trim().toUpperCase()].includes(found.trim());
}

export function without(row: Row, fields: readonly string[]): Row {
  return Object.fromEntries(Object.entries(row).filter(([field]) => !fields.includes(field)));
}
