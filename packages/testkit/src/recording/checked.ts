import type { z } from 'zod';
import { RecordingError } from './recording.ts';

const MAX_PROBLEMS_SHOWN = 5;

/** Validates a file's content. The caller adds the file's name to the error. */
export function checked<T>(schema: z.ZodType<T>, document: unknown): T {
  const result = schema.safeParse(document);
  if (result.success) return result.data;
  const problems = result.error.issues
    .flatMap((issue) => describe(issue, []))
    .slice(0, MAX_PROBLEMS_SHOWN);
  throw new RecordingError('RECORDING_INVALID', `${problems.join('; ')}.`);
}

/** For a union, reports the problems with its first member, which is the usual shape. */
function describe(issue: z.core.$ZodIssue, parent: readonly PropertyKey[]): string[] {
  const path = [...parent, ...issue.path];
  const inner = issue.code === 'invalid_union' ? issue.errors[0] : undefined;
  return inner?.flatMap((it) => describe(it, path)) ?? [`/${path.join('/')}: ${issue.message}`];
}
