import { randomUUID } from 'node:crypto';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { readUserBytes, readUserText } from '@shelfsync/config';
import { CommandError, describeFailure } from '@shelfsync/config/errors';
import { renumberMapping } from '@shelfsync/mapping/tools';
import { counted } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { namedMapping } from './inputs.ts';

interface RenumberFlags {
  readonly mapping?: string;
  readonly start?: number;
  readonly step?: number;
  readonly move?: ReadonlyMap<number, number>;
  readonly dryRun?: boolean;
}

const ENCODERS: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

export async function renumber(
  { out }: Invocation,
  argument: string | undefined,
  { mapping, start, step, move: moves, dryRun }: RenumberFlags,
): Promise<Outcome> {
  const file = namedMapping(argument, mapping);
  const before = await readUserText(file, 'the mapping');
  const { text, changes } = renumberMapping(before, file, { start, step, moves });
  if (dryRun || file === '-') {
    out.content(text);
    return { json: { changes, text } };
  }

  if (changes.length > 0) {
    const encode = encoderOf(await readUserBytes(file, 'the mapping'), before);
    await replace(file, encode(text));
  }
  for (const { from, to } of changes) out.line(`${from} -> ${to}`);
  out.line(`Changed ${counted(changes.length, 'sequence')} in ${file}.`);
  return { json: { changes } };
}

/** Finds how the file was saved, byte-order mark included, to save it the same way. */
function encoderOf(bytes: Buffer, text: string): (text: string) => Buffer {
  const marked = ENCODERS.map((encode) => (content: string) => encode(`\uFEFF${content}`));
  return [...ENCODERS, ...marked].find((encode) => encode(text).equals(bytes)) ?? Buffer.from;
}

/** Writes a temporary file first, so that a full disk cannot leave half a mapping. */
async function replace(file: string, content: Buffer): Promise<void> {
  const target = await realpath(file);
  const temporary = `${target}.${randomUUID()}`;
  try {
    await writeFile(temporary, content, { mode: (await stat(target)).mode, flag: 'wx' });
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw new CommandError(`Cannot write ${file}: ${describeFailure(error).message}`);
  }
}
