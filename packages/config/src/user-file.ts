import { createReadStream } from 'node:fs';
import { BodyError, decodeText, MAX_DOCUMENT_BYTES } from '@shelfsync/headers';
import { describeFailure, UsageError } from './errors.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission to read it is denied',
};

/** Reads a file, or standard input for `-`. `what` names it in errors, as in "the mapping". */
export async function readUserBytes(path: string, what: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // Counted as it arrives, because a pipe has no size to ask for.
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_DOCUMENT_BYTES) break;
    }
  } catch (error) {
    const { code, message } = describeFailure(error);
    throw new UsageError(`Cannot read ${what} ${path}: ${REASONS[code] ?? message}.`);
  }
  if (size <= MAX_DOCUMENT_BYTES) return Buffer.concat(chunks);
  const limit = `${MAX_DOCUMENT_BYTES / 2 ** 20} MB`;
  throw new UsageError(`Cannot read ${what} ${path}: it is larger than the limit of ${limit}.`);
}

/** Reads text as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export async function readUserText(path: string, what: string): Promise<string> {
  const bytes = await readUserBytes(path, what);
  try {
    return decodeText(bytes);
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    throw new UsageError(`Cannot read ${what} ${path}: ${error.message}`);
  }
}
