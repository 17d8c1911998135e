import { MASK } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import { escapeRegExp } from './bodies.ts';
import { ANY_TIME, OWN_ORIGIN, type RecordedRequest } from './recording.ts';

/** A request as named values, such as `query limit`. Its origin and headers are not among them. */
export type Facets = ReadonlyMap<string, string>;

export interface Difference {
  readonly facet: string;
  readonly sent: string | undefined;
  readonly recorded: string | undefined;
}

const FORM = /^[^\s=&<]+=\S*$/;
const WILDCARD = new RegExp([MASK, ANY_TIME].map(escapeRegExp).join('|'));
const SHOWN_LENGTH = 60;
const SHOWN_BEFORE = 20;

export function facetsOf({ method, url, body }: RecordedRequest): Facets {
  const { pathname, searchParams } = new URL(url, OWN_ORIGIN);
  const facets = new Map([
    ['method', method.toUpperCase()],
    ['path', pathname.replaceAll(encodeURI(ANY_TIME), ANY_TIME)],
  ]);

  function addPairs(place: string, pairs: URLSearchParams): void {
    for (const name of pairs.keys()) facets.set(`${place} ${name}`, pairs.getAll(name).join('&'));
  }

  function addJson(path: string, value: Json): void {
    if (typeof value === 'object' && value !== null) {
      for (const [key, member] of Object.entries(value)) addJson(`${path}/${key}`, member);
    } else {
      // Indenting a GraphQL query anew does not make it another query.
      facets.set(`body ${path}`.trim(), String(value).replace(/\s+/g, ' ').trim());
    }
  }

  addPairs('query', searchParams);
  if (typeof body === 'string' && FORM.test(body)) addPairs('field', new URLSearchParams(body));
  else if (body !== undefined) addJson('', body);
  return facets;
}

export function differences(sent: Facets, recorded: Facets): Difference[] {
  return [...new Set([...recorded.keys(), ...sent.keys()])]
    .map((facet) => ({ facet, sent: sent.get(facet), recorded: recorded.get(facet) }))
    .filter((pair) => !fits(pair.sent, pair.recorded));
}

/** How far apart two requests are. Another path or operation counts for more than another value. */
export function distance(found: readonly Difference[]): number {
  const isMajor = (facet: string): boolean => ['method', 'path', 'body /query'].includes(facet);
  return found.reduce((sum, { facet }) => sum + (isMajor(facet) ? 10 : 1), 0);
}

export function describeDifference({ facet, sent, recorded }: Difference): string {
  let same = 0;
  while (sent?.[same] !== undefined && sent[same] === recorded?.[same]) same++;
  return `${facet} is ${excerpt(sent, same)}, but was ${excerpt(recorded, same)}`;
}

/** Where a recording masks a secret or a time, any text fits. */
function fits(sent: string | undefined, recorded: string | undefined): boolean {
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
