import type { Reject, SavedPage } from '@shelfsync/database';
import type { Problem } from '@shelfsync/mapping';
import { ITEM, ITEM_EXTENSION } from '@shelfsync/tables';
import { type Incoming, UNIDENTIFIED } from './identify.ts';
import type { Target } from './row-store.ts';

const MOST_PROBLEMS_TOLD = 5;
const LONGEST_REASON = 2_000;

/** Where a record stood when it was read. */
export interface Place extends Omit<SavedPage, 'payload'> {
  readonly path: string;
  readonly position: number;
}

/** Keeps a record with all that it takes to understand it, and to map it again. */
export function rejectOf(
  { secrets }: Target,
  { unit, id, kind }: Incoming,
  place: Place,
  problems: readonly Problem[],
): Reject {
  // Alone in its payload, the record is the first of its list.
  const alone = unit.path.replace(/\/\d+(?=\/|$)/g, '/0');
  const inPayload = problems.map((problem) => ({
    ...problem,
    // An object's keys may be unstorable too, and the payload holds it anyway.
    ...(typeof problem.value === 'object' && problem.value !== null && { value: undefined }),
    path: problem.path.startsWith(unit.path)
      ? alone + problem.path.slice(unit.path.length)
      : problem.path,
  }));
  const distinct = [...new Set(problems.map(tell))];
  const told = distinct.slice(0, MOST_PROBLEMS_TOLD);
  if (distinct.length > told.length) told.push(`And ${distinct.length - told.length} more.`);
  const name = kind === UNIDENTIFIED ? `the record at ${place.path}` : `${nounOf(kind)} ${id}`;
  return {
    ...place,
    id,
    kind,
    reason: storable(secrets.mask(`${name}, ${told.join(' ')}`).slice(0, LONGEST_REASON)),
    problems: JSON.parse(secrets.stringify(inPayload), (_key, value: unknown) =>
      typeof value === 'string' ? storable(value) : value,
    ),
    payload: secrets.stringify(unit.isolate()),
  };
}

function tell({ path, source, sequence, reason }: Problem): string {
  return `${source ?? path}${sequence === undefined ? '' : ` (sequence ${sequence})`}: ${reason}`;
}

function nounOf(kind: string): string {
  return kind === ITEM_EXTENSION || kind === ITEM ? 'product' : kind;
}

/** PostgreSQL stores neither a NUL nor half of a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}
