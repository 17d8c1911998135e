import { isUtf8 } from 'node:buffer';
import { BodyError, parseJson } from '@shelfsync/headers';
import type { ApiRequest } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import type { RecordedRequest, RecordedResponse } from './recording.ts';

export function jsonIn(text: string): Json | undefined {
  if (!/^\s*[[{]/.test(text) || text.startsWith('\ufeff')) return undefined;
  try {
    return parseJson(text) as Json;
  } catch (error) {
    if (error instanceof BodyError) return undefined;
    throw error;
  }
}

export function isUtf8Text({ headers, body }: RecordedResponse): boolean {
  const hasOtherCharset = /charset=(?!"?utf-?8)/i.test(headers['content-type'] ?? '');
  return !hasOtherCharset && isUtf8(body) && !body.includes(0);
}

export function requestBody(text: string | undefined): Json | undefined {
  return text ? (jsonIn(text) ?? text) : undefined;
}

/** Headers are left out: they hold the credentials, and a multipart body's random boundary. */
export function describeRequest({ method, url, body }: ApiRequest): RecordedRequest {
  return { method, url: url.href, body: requestBody(body?.describe()) };
}

/** Edits the text in a body of any encoding. Bytes that the edit does not touch stay as they are. */
export function editBytes(bytes: Buffer, edit: (text: string) => string): Buffer {
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const edited = Buffer.from(edit(bytes.toString(encoding)), encoding);
  if (edited.length % 2 === 1 || !edited.includes(0)) return edited;

  const asUtf16 = (units: Buffer): Buffer =>
    Buffer.from(edit(units.toString('utf16le')), 'utf16le');
  return asUtf16(asUtf16(edited).swap16()).swap16();
}

/** The same data with each string edited. */
export function editStrings(
  value: Json,
  edit: (text: string, path: readonly string[]) => string,
  path: readonly string[] = [],
): Json {
  if (typeof value === 'string') return edit(value, path);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => editStrings(item, edit, path));
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, editStrings(member, edit, [...path, key])]),
  );
}
