import { existsSync, readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { BodyError, decodeText, parseJson } from '@shelfsync/headers';
import { FORMAT, fromIndex, INDEX_FILE } from './folder.ts';
import { fromHar } from './har.ts';
import { fromNockDefinitions } from './nock-definitions.ts';
import { type Recording, RecordingError } from './recording.ts';

/** The folder that holds one connection's recording. */
export function folderOf(parent: string, connection: string): string {
  return join(parent, encodeURIComponent(connection).replace(/^\./, '%2E'));
}

/**
 * Reads a recording's folder, a HAR file or a file of nock's. Given the folder that `--record` was,
 * it takes that of `connection`, or else the only one.
 */
export async function readRecording(path: string, connection?: string): Promise<Recording> {
  const file = locate(path, connection);
  try {
    const document = parseJson(decodeText(await readFile(file)));
    if (Array.isArray(document)) return fromNockDefinitions(document);
    const { log, format } = Object(document);
    if (log !== undefined) return fromHar(document);
    if (format === FORMAT) return await fromIndex(document, dirname(file));
    throw new RecordingError(
      'RECORDING_INVALID',
      "it is not a recording of shelfsync's or nock's, nor a HAR file.",
    );
  } catch (error) {
    const isAboutFile =
      error instanceof RecordingError || error instanceof BodyError || 'syscall' in Object(error);
    if (!isAboutFile) throw error;
    throw new RecordingError(
      'RECORDING_INVALID',
      `${file} cannot be replayed: ${(error as Error).message}`,
    );
  }
}

/** Whether the path is a recording itself, and not a folder with one for each connection. */
export function isOneRecording(path: string): boolean {
  return isFile(path) || isFile(join(path, INDEX_FILE));
}

function locate(path: string, connection: string | undefined): string {
  if (!existsSync(path)) throw missing(`${path} does not exist.`, path);
  if (!statSync(path).isDirectory()) return path;

  const names = readdirSync(path).filter(
    (name) => name.endsWith('.har') || existsSync(join(path, name, INDEX_FILE)),
  );
  const [only] = names.length === 1 ? names : [];
  const own = connection === undefined ? only && join(path, only) : folderOf(path, connection);
  const candidates = own ? [join(own, INDEX_FILE), `${own}.har`, `${own}.json`, own] : [];
  const found = [...candidates, join(path, INDEX_FILE)].find(isFile);
  if (found) return found;

  if (names.length === 0) throw missing(`${path} holds no recording.`, path);
  const held = `${path} holds recordings of ${names.join(', ')}`;
  if (connection !== undefined) throw missing(`${held}, but none of ${connection}.`, path);
  throw new RecordingError('RECORDING_MISSING', `${held}. Give the path of one of them.`);
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function missing(problem: string, path: string): RecordingError {
  return new RecordingError(
    'RECORDING_MISSING',
    `${problem} To make one, run "shelfsync sync --record ${path}".`,
  );
}
