import { randomUUID } from 'node:crypto';
import type { Reply } from '@shelfsync/testkit/simulators';

export type Fields = Record<string, unknown>;

/** Ids are JSON numbers, so one past 2^53 is held as a bigint until it is written. */
export function numericId(id: string): number | bigint {
  return Number.isSafeInteger(Number(id)) ? Number(id) : BigInt(id);
}

/** A made-up id for something that the catalogue only names, such as a brand. */
export function idOfName(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index += 1) {
    hash = (hash * 131 + name.charCodeAt(index)) % 2_147_483_629;
  }
  return hash + 1;
}

/** `JSON.stringify`, which also writes a bigint as a number. */
export function jsonText(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // A replacer is slow, so it is used only once a bigint has been met.
    const mark = randomUUID();
    const text = JSON.stringify(value, (_, item: unknown) =>
      typeof item === 'bigint' ? `${mark}${item}` : item,
    );
    return text.replace(new RegExp(`"${mark}(\\d+)"`, 'g'), '$1');
  }
}

export function textReply(body: string, status = 200): Reply {
  return { status, headers: { 'content-type': 'application/json' }, body };
}

/** Ends a call with an error in the shape of its API version. */
export class ApiError extends Error {
  readonly status: number;
  readonly #errors: Record<string, string> | undefined;

  constructor(status: number, title: string, errors?: Record<string, string>) {
    super(title);
    this.status = status;
    this.#errors = errors;
  }

  reply(version: 'v2' | 'v3'): Reply {
    const { status, message } = this;
    const type = 'https://developer.bigcommerce.com/api-docs/getting-started/api-status-codes';
    const v3 = { status, title: message, type, errors: this.#errors };
    return textReply(jsonText(version === 'v2' ? [{ status, message }] : v3), status);
  }
}
