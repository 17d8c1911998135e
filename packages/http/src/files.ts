import { createReadStream } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { mediaTypeOfFile } from '@shelfsync/headers';
import { invalidRequest } from './errors.ts';
import type { FileInput } from './function.ts';

/** A file to send. It is read only as it is sent, and anew on each attempt. */
export interface Upload {
  readonly filename: string;
  readonly type: string;
  readonly size: number;
  open(): Readable;
}

export async function uploadOf({
  path,
  filename = basename(path),
  type,
}: FileInput): Promise<Upload> {
  const stats = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch(({ code }: NodeJS.ErrnoException) => {
      const problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
      throw invalidRequest(`the file ${path} ${problem}.`);
    });
  if (!stats.isFile()) throw invalidRequest(`${path} is not a regular file.`);

  const { size } = stats;
  return {
    filename,
    type: type ?? (await mediaTypeOfFile(filename)),
    size,
    // A file that grows meanwhile must not overrun the length that was announced.
    open: () => (size === 0 ? Readable.from([]) : createReadStream(path, { end: size - 1 })),
  };
}
