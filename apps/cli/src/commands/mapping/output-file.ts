import { writeFile } from 'node:fs/promises';
import { CommandError, describeFailure, UsageError } from '@shelfsync/config/errors';
import type { Invocation } from '../../action.ts';

/** Prints text, or writes it to a file that does not exist yet. */
export async function writeOutput(
  { out, err }: Invocation,
  text: string,
  file: string | undefined,
): Promise<void> {
  if (file === undefined || file === '-') {
    out.content(text);
    return;
  }
  try {
    await writeFile(file, text, { flag: 'wx' });
  } catch (error) {
    const { code, message } = describeFailure(error);
    if (code === 'EEXIST') throw new UsageError(`${file} exists. Remove it, or name another file.`);
    throw new CommandError(`Cannot write ${file}: ${message}`);
  }
  err.line(`Wrote ${file}.`);
}
