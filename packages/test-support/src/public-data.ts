import { resolve } from 'node:path';

const folder = process.env.TEST_PUBLIC_DATA;

/** Recordings, schemas and test vectors under other people's licences are read in place. */
export function publicData(path: string): string {
  return resolve(folder ?? '', path);
}

/** For `describe.skipIf`. The test run's set-up says what is skipped, and why. */
export const noPublicData: boolean = !folder;
