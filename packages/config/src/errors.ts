export const EXIT = { done: 0, failed: 1, usage: 2, rejects: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** The command line, or a file that it names, is wrong. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
  readonly code = 'USAGE';
}

/** A command was well formed, but could not do its job. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
  readonly code = 'FAILED';
}

/** Codes of the errors that only an edit to the command line, config or mapping can fix. */
const USAGE_CODES: ReadonlySet<string> = new Set([
  'USAGE',
  'INVALID_REQUEST',
  'CONFIG',
  'MAPPING',
  'DATABASE_URL',
  'DATABASE_SCHEMA',
  'RECORDING_MISSING',
  'RECORDING_INVALID',
]);

export interface Failure {
  readonly code: string;
  readonly message: string;
  /** Each thing that is wrong, when an error reports several at once. */
  readonly problems?: unknown;
}

/** What a user or a script is told about anything that was thrown. */
export function describeFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { code: 'UNEXPECTED', message: String(error) };
  const code = 'code' in error && typeof error.code === 'string' ? error.code : 'UNEXPECTED';
  const problems = 'problems' in error ? error.problems : undefined;
  return { code, message: error.message || code, ...(problems ? { problems } : {}) };
}

export function exitCodeOf({ code }: Pick<Failure, 'code'>): ExitCode {
  return USAGE_CODES.has(code) ? EXIT.usage : EXIT.failed;
}
