// The format on disk. docs/testing.md is its reference. A breaking change needs a new version.

import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { documentFormat } from '@shelfsync/headers';
import { z } from 'zod';
import { isUtf8Text, jsonIn } from './bodies.ts';
import { checked } from './checked.ts';
import {
  type Exchange,
  REVISION,
  type RecordedResponse,
  type Recording,
  RecordingError,
} from './recording.ts';

export const INDEX_FILE = 'recording.json';
export const FORMAT = 'shelfsync-recording';
const FORMAT_VERSION = 1;
const BODY_FILE = /^\d{3,}-[\w-]*\.(json|jsonl|xml|txt|bin)$/;

const response = z.strictObject({
  status: z.int().min(200).max(599),
  headers: z.record(z.string().toLowerCase(), z.string()).default({}),
  bodyFile: z
    .string()
    .regex(/^[^/\\]+$/, 'must be a file in the same folder')
    .optional(),
  cut: z.boolean().optional(),
});

const mode = z.enum(['full', 'incremental']);

const index = z.object({
  note: z.string().optional(),
  connector: z.string().optional(),
  connection: z.string().optional(),
  mode: mode.optional(),
  streams: z.record(z.string(), mode).optional(),
  revision: z
    .int()
    .min(1)
    .max(REVISION, 'is from a later release, so update shelfsync or record again')
    .default(1),
  exchanges: z.array(
    z.object({
      function: z.string().optional(),
      request: z.strictObject({ method: z.string(), url: z.string(), body: z.json().optional() }),
      response: z.union([response, z.strictObject({ error: z.string() })]),
    }),
  ),
});

/** Takes the place of an older recording in the folder. Other files there are left alone. */
export async function writeRecording(folder: string, recording: Recording): Promise<void> {
  const { note, connector, connection, mode, streams, revision = REVISION } = recording;
  try {
    await mkdir(folder, { recursive: true });
    if (existsSync(join(folder, INDEX_FILE))) await removeRecording(folder);
    const exchanges = [];
    for (const [at, exchange] of recording.exchanges.entries()) {
      exchanges.push({ ...exchange, response: await writeBody(folder, exchange, at + 1) });
    }
    const content = {
      format: FORMAT,
      version: FORMAT_VERSION,
      note,
      connector,
      connection,
      mode,
      streams,
      revision,
      exchanges,
    };
    await writeFile(join(folder, INDEX_FILE), `${JSON.stringify(content, null, 2)}\n`);
  } catch (error) {
    throw cannotSave(folder, error);
  }
}

export function cannotSave(folder: string, error: unknown): RecordingError {
  return new RecordingError(
    'RECORDING_NOT_SAVED',
    `The recording cannot be saved in ${folder}: ${(error as Error).message}. Choose a folder that can be written to.`,
  );
}

async function removeRecording(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (BODY_FILE.test(name)) await rm(join(folder, name));
  }
}

async function writeBody(folder: string, exchange: Exchange, number: number): Promise<object> {
  const { response, function: name = 'call' } = exchange;
  if ('error' in response) return response;
  const { status, headers, body, cut } = response;
  if (body.length === 0) return { status, headers, cut };

  const stem = `${String(number).padStart(3, '0')}-${name.replace(/[^\w-]/g, '_').slice(0, 60)}`;
  const bodyFile = `${stem}.${extensionOf(response)}`;
  await writeFile(join(folder, bodyFile), body);
  return { status, headers, bodyFile, cut };
}

function extensionOf(response: RecordedResponse): string {
  if (!isUtf8Text(response)) return 'bin';
  const text = response.body.toString();
  if (jsonIn(text) !== undefined) return 'json';
  if (jsonIn(text.split('\n', 1)[0] ?? '') !== undefined) return 'jsonl';
  const [type = ''] = (response.headers['content-type'] ?? '').split(';');
  return documentFormat(type) === 'xml' ? 'xml' : 'txt';
}

/** `document` is the parsed index, and `folder` holds its body files. */
export async function fromIndex(document: unknown, folder: string): Promise<Recording> {
  const { version } = checked(z.object({ version: z.int().min(1) }), document);
  if (version > FORMAT_VERSION) {
    throw new RecordingError(
      'RECORDING_INVALID',
      `it has format version ${version}, and this release reads up to ${FORMAT_VERSION}. Update shelfsync, or record again.`,
    );
  }
  const stored = checked(index, document);
  const exchanges: Exchange[] = [];
  for (const { response, ...rest } of stored.exchanges) {
    exchanges.push({
      ...rest,
      response: 'error' in response ? response : await withBody(response, folder),
    });
  }
  return { ...stored, exchanges };
}

async function withBody(
  { bodyFile, ...rest }: z.output<typeof response>,
  folder: string,
): Promise<RecordedResponse> {
  if (bodyFile === undefined) return { ...rest, body: Buffer.alloc(0) };
  if (!existsSync(join(folder, bodyFile))) {
    throw new RecordingError(
      'RECORDING_INVALID',
      `its file ${bodyFile} is missing. Restore it, or record again.`,
    );
  }
  return { ...rest, body: await readFile(join(folder, bodyFile)) };
}
