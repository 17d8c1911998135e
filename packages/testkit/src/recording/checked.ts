import type { z } from 'zod';
import { RecordingError } from './recording.ts';

const MAX_PROBLEMS_SHOWN = 5;

/** A file's content in the shape that its format promises. The caller adds the file's name. */
export function checked<T>(schema: z.ZodType<T>, document: unknown): T {
  const result = schema.safeParse(document);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(({ path, message }) => `/${path.join('/')}: ${message}`);
  throw new RecordingError('RECORDING_INVALID', `${problems.join('; ')}.`);
}
