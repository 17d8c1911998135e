// What `verify` and `cues` are made of.
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { parseJson } from '@shelfsync/headers';
import type { Json } from '@shelfsync/mapping';
import { valueAt } from './record-list.ts';
import type { WebhookDelivery } from './webhooks.ts';

/** A header that holds an HMAC of the body. */
export interface HmacHeader {
  readonly header: string;
  /** `sha256` unless given. */
  readonly algorithm?: 'sha1' | 'sha256' | 'sha512';
  /** `base64` unless given. */
  readonly encoding?: 'base64' | 'hex';
  /** What stands before the signature, such as `sha256=`. */
  readonly prefix?: string;
}

export function hasHmac(
  { headers, body }: WebhookDelivery,
  secret: string,
  { header, algorithm = 'sha256', encoding = 'base64', prefix = '' }: HmacHeader,
): boolean {
  const given = headers[header.toLowerCase()];
  if (!given?.startsWith(prefix) || secret === '') return false;
  const signature = given.slice(prefix.length);
  const expected = createHmac(algorithm, secret).update(body).digest(encoding);
  return isSameSecret(encoding === 'hex' ? signature.toLowerCase() : signature, expected);
}

export function hasSecretHeader(
  { headers }: WebhookDelivery,
  secret: string,
  header: string,
): boolean {
  const given = headers[header.toLowerCase()];
  if (!given) return false;
  // A header arrives without the space around it. Senders write it as Latin-1 or as UTF-8.
  const readings = [given, Buffer.from(given, 'latin1').toString()];
  return readings.some((reading) => isSameSecret(reading, secret.trim()));
}

/** Hashes have one length, so the time that this takes does not tell the secret's either. */
function isSameSecret(given: string, expected: string): boolean {
  const hash = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(given), hash(expected));
}

/** The body, or `undefined` if it is not JSON. A number too long for a double comes as its digits. */
export function jsonBodyOf({ body }: WebhookDelivery): Json | undefined {
  try {
    return parseJson(new TextDecoder().decode(body)) as Json;
  } catch {
    return undefined;
  }
}

/** The id at a path, as text, if it is a whole number above 0. One that is not could fail a whole read. */
export function numericIdAt(document: Json | undefined, path: string): string | undefined {
  const value = valueAt(document, path);
  const text = typeof value === 'string' || Number.isSafeInteger(value) ? String(value) : '';
  return /^[1-9]\d{0,19}$/.test(text) ? text : undefined;
}
