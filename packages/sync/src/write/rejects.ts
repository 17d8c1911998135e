import type { Reject, SavedPage } from '@shelfsync/database';
import type { Problem } from '@shelfsync/mapping';

import { UNIDENTIFIED } from '../map/identify.ts';
import { withoutPersonal, withoutPersonalValues } from '../personal-data.ts';
import type { SourceRecord, WriteContext } from '../rules.ts';

const MAX_PROBLEMS_SHOWN = 5;
const MAX_REASON_LENGTH = 2_000;

/** Where a record stood when it was read. */
export interface Place extends Omit<SavedPage, 'payload'> {
  readonly path: string;
  readonly position: number;
}

/** Keeps a record with all that it takes to understand it, and to map it again. */
export function rejectOf(
  { secrets, personal }: WriteContext,
  { unit, id, kind, rules }: SourceRecord,
  place: Place,
  found: readonly Problem[],
): Reject {
  const fields = personal?.fields ?? [];
  const problems = withoutPersonalValues(fields, found);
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
  const distinct = [...new Set(problems.map(describe))];
  const shown = distinct.slice(0, MAX_PROBLEMS_SHOWN);
  if (distinct.length > shown.length) shown.push(`And ${distinct.length - shown.length} more.`);
  const name =
    kind === UNIDENTIFIED ? `the record at ${place.path}` : `${rules?.noun ?? kind} ${id}`;
  return {
    ...place,
    id,
    kind,
    reason: storable(secrets.mask(`${name}, ${shown.join(' ')}`).slice(0, MAX_REASON_LENGTH)),
    problems: JSON.parse(secrets.stringify(inPayload), (_key, value: unknown) =>
      typeof value === 'string' ? storable(value) : value,
    ),
    payload: secrets.stringify(withoutPersonal(fields, unit.isolate())),
  };
}

function describe({ path, source, sequence, file, reason }: Problem): string {
  const row = file === undefined ? `sequence ${sequence}` : `sequence ${sequence} of ${file}`;
  return `${source ?? path}${sequence === undefined ? '' : ` (${row})`}: ${reason}`;
}

/** PostgreSQL stores neither a NUL nor half of a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}
