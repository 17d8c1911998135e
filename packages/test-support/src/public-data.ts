import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('../../../../shared/data/', import.meta.url);

/** Recordings, schemas and test vectors under other people's licences are read in place. */
export function publicData(path: string): string {
  return fileURLToPath(new URL(path, folder));
}

/** For `describe.skipIf`. The test run's set-up says what is skipped, and why. */
export const noPublicData: boolean = !existsSync(folder);
