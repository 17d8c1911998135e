import { existsSync } from 'node:fs';
import { UsageError } from './errors.ts';

export const DEFAULT_CONFIG_FILE = 'shelfsync.config.yaml';
const DEFAULT_NAMES = [DEFAULT_CONFIG_FILE, 'shelfsync.config.yml', 'shelfsync.config.json'];

/** The config in the working folder, if there is one. */
export function defaultConfigFile(): string | undefined {
  return DEFAULT_NAMES.find((name) => existsSync(name));
}

export function findConfigFile(given: string | undefined): string {
  const file = given ?? defaultConfigFile();
  if (file !== undefined) return file;
  throw new UsageError(
    `There is no ${DEFAULT_CONFIG_FILE} in ${process.cwd()}. ` +
      'Write one with "shelfsync init", or name one with --config.',
  );
}
