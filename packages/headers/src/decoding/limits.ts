import { BodyError, type Position } from '../errors.ts';

const MAX_DOCUMENT_MB = 64;
export const MAX_DOCUMENT_BYTES: number = MAX_DOCUMENT_MB * 1024 * 1024;
export const MAX_DEPTH = 128;
/** Characters that the entities of one XML document may expand to, in all. */
export const MAX_ENTITY_EXPANSION = 1_000_000;

export function checkSize(size: number): void {
  if (size <= MAX_DOCUMENT_BYTES) return;
  throw new BodyError(
    'ERR_BODY_TOO_LARGE',
    `the document is larger than the limit of ${MAX_DOCUMENT_MB} MB. Split it, or ask for smaller pages.`,
  );
}

export function tooDeep(position?: Position): BodyError {
  return new BodyError(
    'ERR_BODY_TOO_DEEP',
    `the document is nested deeper than the limit of ${MAX_DEPTH} levels.`,
    position,
  );
}
