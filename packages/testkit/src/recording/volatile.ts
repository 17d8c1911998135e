import { unescape as unescapeQuery } from 'node:querystring';
import { escapeRegExp, isLoopback } from '@shelfsync/http';
import { ANY_TIME, OWN_ORIGIN } from './recording.ts';

/** These describe the moment or the connection, and not the store. */
const VOLATILE_HEADER = new RegExp(
  [
    '^(date|age|expires|etag|last-modified|via|server|alt-svc|nel|report(ing)?-.*|x-cache.*)$',
    '^(connection|keep-alive|transfer-encoding|content-(length|encoding|md5|security-policy.*))$',
    '^(cf|x-(amz|amzn|goog|guploader|envoy|stats|served|timer|dc|sorting-hat))(-|$)',
    'rate-?limit|call-limit|(request|correlation|transaction)-?id|trace|timing|(run|response-)time',
  ].join('|'),
);

const ISO_TIME =
  /\d{4}-\d\d-\d\d(?:[T +]|%20)\d\d(?:(?::|%3A)\d\d){1,2}(?:\.\d+)?(?:Z|(?:[+-]|%2B)\d\d(?::|%3A)?\d\d)?/gi;

const QUERY_VALUE = /(?<=[?&;][^=&\s]{1,100}=)[^&\s"'<>\\]+/g;

/** A shorter value could also be a SKU or a quantity, so responses keep it outside its own field. */
const MIN_DISTINCTIVE_LENGTH = 8;

/** Replaces what would differ between two recordings of an unchanged store. */
export class Stabiliser {
  readonly #fields: readonly string[];
  readonly #placeholders = new Map<string, string>();
  readonly #origins = new Map<string, string>();
  readonly #sinceMs: readonly number[];
  readonly #sinceForms: readonly string[];
  #count = 0;

  /** `fields` are the ends of dotted paths, or header names. Each stream has its own since time. */
  constructor(fields: readonly string[], sinceTimes: readonly string[]) {
    this.#fields = fields;
    this.#sinceMs = sinceTimes.map(Date.parse);
    this.#sinceForms = sinceTimes.flatMap((since) => formsOfTime(new Date(since)));
  }

  isVolatile(path: readonly string[]): boolean {
    if (this.#fields.length === 0) return false;
    const dotted = `.${path.join('.')}`;
    return this.#fields.some((field) => dotted.endsWith(`.${field}`));
  }

  isVolatileHeader(name: string): boolean {
    return VOLATILE_HEADER.test(name) || this.#fields.some((field) => field.toLowerCase() === name);
  }

  /** Gives the text of a volatile field a placeholder of the same kind, numbered in order. */
  learn(value: string): void {
    if (value === '' || this.#placeholders.has(value)) return;
    const placeholder = placeholderFor(value, ++this.#count);
    this.#placeholders.set(value, placeholder);
    if (/^https?:/.test(value))
      this.#placeholders.set(URL.parse(value)?.href ?? value, placeholder);
    if (/\W/.test(value)) {
      const encoded = encodeURIComponent(value);
      for (const form of [encoded, encoded.replaceAll('%3A', ':')]) {
        if (!this.#placeholders.has(form))
          this.#placeholders.set(form, encodeURIComponent(placeholder));
      }
    }
  }

  /** A proxy's address and a loopback port say nothing about the store. */
  learnOrigin(url: URL, isOwn: boolean): void {
    if (this.#origins.has(url.origin)) return;
    if (isOwn) this.#origins.set(url.origin, OWN_ORIGIN);
    else if (isLoopback(url)) {
      this.#origins.set(url.origin, `https://host-${this.#origins.size + 1}.invalid`);
    }
  }

  inResponse(text: string, path: readonly string[] = []): string {
    if (this.isVolatile(path)) return this.#placeholders.get(text) ?? text;
    const stable = this.#replace(text, MIN_DISTINCTIVE_LENGTH);
    if (this.#sinceForms.length === 0) return stable;
    // The links to other pages repeat the request's query, and so its changed-since time.
    return stable.replace(QUERY_VALUE, (value) => (this.#isSince(value) ? ANY_TIME : value));
  }

  inRequest(text: string): string {
    let stable = this.#replace(text, 0).replace(ISO_TIME, ANY_TIME);
    for (const form of this.#sinceForms) stable = replaceWord(stable, form, ANY_TIME);
    return stable;
  }

  #isSince(encoded: string): boolean {
    const value = unescapeQuery(encoded);
    if (this.#sinceForms.includes(value)) return true;
    // A time without a zone would be read as local.
    return [value, `${value}Z`].some(
      (time) => /^\d{4}-/.test(time) && this.#sinceMs.includes(Date.parse(time)),
    );
  }

  #replace(text: string, minLength: number): string {
    let stable = text;
    for (const [value, placeholder] of this.#placeholders) {
      if (value.length >= minLength) stable = replaceWord(stable, value, placeholder);
    }
    for (const [origin, placeholder] of this.#origins)
      stable = replaceOrigin(stable, origin, placeholder);
    return stable;
  }
}

export function replaceOrigin(text: string, origin: string, other: string): string {
  const escaped = (url: string): string => url.replaceAll('/', '\\/');
  return replaceWord(replaceWord(text, origin, other), escaped(origin), escaped(other));
}

function replaceWord(text: string, word: string, other: string): string {
  if (!text.includes(word)) return text;
  return text.replace(
    new RegExp(`(?<![a-z\\d])${escapeRegExp(word)}(?![a-z\\d])`, 'gi'),
    () => other,
  );
}

function placeholderFor(value: string, number: number): string {
  if (/^https?:/.test(value)) return `https://volatile.invalid/${number}`;
  if (/^\d{4}-\d\d-\d\dT/.test(value)) return '2000-01-01T00:00:00Z';
  const prefix = /^(.*\/)?\d+$/.exec(value);
  return prefix ? `${prefix[1] ?? ''}${number}` : `volatile-${number}`;
}

/** The ways, other than ISO, in which an API may want a time. */
function formsOfTime(time: Date): string[] {
  const ms = time.getTime();
  const http = time.toUTCString();
  const inUrl = encodeURIComponent(http).replaceAll('%3A', ':').replaceAll('%2C', ',');
  return [String(ms), String(Math.floor(ms / 1000)), http, inUrl, time.toISOString().slice(0, 10)];
}
