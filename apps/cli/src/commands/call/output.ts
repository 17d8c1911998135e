import { existsSync } from 'node:fs';
import { access, constants, mkdir, stat, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { CommandError, describeFailure, UsageError } from '@shelfsync/config/errors';
import { parseContentDisposition, safeFilename } from '@shelfsync/headers';
import type { ApiResponse } from '@shelfsync/http';

/** Saves a response's bytes, and gives the file's path. */
type Save = (response: ApiResponse, fallbackName: string) => Promise<string>;

/** `path` is a folder if it is one already, or if it ends with a slash. */
export async function prepareOutput(path: string): Promise<Save> {
  const existing = await stat(path).catch(() => undefined);
  const isFolder = existing?.isDirectory() ?? /[\\/]$/.test(path);
  try {
    const folder = isFolder ? path : dirname(path);
    await mkdir(folder, { recursive: true });
    await access(existing ? path : folder, constants.W_OK);
  } catch (error) {
    throw new UsageError(
      `--output ${path} cannot be written (${describeFailure(error).code}). Nothing was sent.`,
    );
  }

  return async (response, fallbackName) => {
    const file = isFolder ? unusedPath(path, nameOf(response, fallbackName)) : path;
    await writeFile(file, response.bytes, { flag: isFolder ? 'wx' : 'w' }).catch(
      (error: unknown) => {
        throw new CommandError(
          `The call succeeded, but ${file} could not be written (${describeFailure(error).code}).`,
        );
      },
    );
    return file;
  };
}

function nameOf({ headers, url }: ApiResponse, fallbackName: string): string {
  const { filename } = parseContentDisposition(headers['content-disposition'] ?? '', {
    mode: 'lenient',
  });
  const fromUrl = safeFilename(unescapeUrl(new URL(url).pathname), safeFilename(fallbackName));
  return safeFilename(filename, fromUrl);
}

/** The server chooses the name, so it must not be able to replace a file that is there. */
function unusedPath(folder: string, filename: string): string {
  const { name, ext } = parse(filename);
  let path = join(folder, filename);
  for (let copy = 2; existsSync(path); copy++) path = join(folder, `${name}-${copy}${ext}`);
  return path;
}
