import { escapeRegExp, MASK } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import { ANY_TIME, OWN_ORIGIN, type RecordedRequest } from './recording.ts';

/** A request as named values, such as `query limit`. Its origin and headers are not among them. */
export type RequestParts = ReadonlyMap<string, string>;

export interface Difference {
  readonly part: string;
  readonly sent: string | undefined;
  readonly recorded: string | undefined;
}

const FORM = /^[^\s=&<]+=\S*$/;
const WILDCARD = new RegExp([MASK, ANY_TIME].map(escapeRegExp).join('|'));
const SHOWN_LENGTH = 60;
const SHOWN_BEFORE = 20;

export function partsOf({ method, url, body }: RecordedRequest): RequestParts {
  const { pathname, searchParams } = new URL(url, OWN_ORIGIN);
  const parts = new Map([
    ['method', method.toUpperCase()],
    ['path', pathname.replaceAll(encodeURI(ANY_TIME), ANY_TIME)],
  ]);

  function addPairs(place: string, pairs: URLSearchParams): void {
    for (const name of pairs.keys()) parts.set(`${place} ${name}`, pairs.getAll(name).join('&'));
  }

  function addJson(path: string, value: Json): void {
    if (typeof value === 'object' && value !== null) {
      for (const [key, member] of Object.entries(value)) addJson(`${path}/${key}`, member);
    } else {
      // Ignore white space, so that a GraphQL query can be reformatted.
      parts.set(`body ${path}`.trim(), String(value).replace(/\s+/g, ' ').trim());
    }
  }

  addPairs('query', searchParams);
  if (typeof body === 'string' && FORM.test(body)) addPairs('field', new URLSearchParams(body));
  else if (body !== undefined) addJson('', body);
  return parts;
}

export function differences(sent: RequestParts, recorded: RequestParts): Difference[] {
  return [...new Set([...recorded.keys(), ...sent.keys()])]
    .map((part) => ({ part, sent: sent.get(part), recorded: recorded.get(part) }))
    .filter((pair) => !matches(pair.sent, pair.recorded));
}

/** How far apart two requests are. Another path or operation counts for more than another value. */
export function distance(found: readonly Difference[]): number {
  const isMajor = (part: string): boolean => ['method', 'path', 'body /query'].includes(part);
  return found.reduce((sum, { part }) => sum + (isMajor(part) ? 10 : 1), 0);
}

export function describeDifference({ part, sent, recorded }: Difference): string {
  let same = 0;
  while (sent?.[same] !== undefined && sent[same] === recorded?.[same]) same++;
  return `${part} is ${excerpt(sent, same)}, but was ${excerpt(recorded, same)}`;
}

/** Any text matches a masked secret or time. */
export function matches(sent: string | undefined, recorded: string | undefined): boolean {
  if (sent === recorded) return true;
  if (sent === undefined || recorded === undefined) return false;
  const [first = '', ...middle] = recorded.split(WILDCARD);
  const last = middle.pop();
  if (last === undefined || !sent.startsWith(first)) return false;
  let at = first.length;
  for (const piece of middle) {
    at = sent.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return sent.slice(at).endsWith(last);
}

function excerpt(text: string | undefined, differsAt: number): string {
  if (text === undefined) return 'absent';
  const start = text.length <= SHOWN_LENGTH ? 0 : Math.max(0, differsAt - SHOWN_BEFORE);
  const end = start + SHOWN_LENGTH;
  return JSON.stringify(
    `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`,
  );
}
