import { writeFile } from 'node:fs/promises';
import { CommandError, describeFailure, UsageError } from '@shelfsync/config/errors';
import type { Invocation } from '../../action.ts';

/** Prints a new mapping, or writes it to a file that does not exist yet. */
export async function writeMapping(
  { out, err }: Invocation,
  yaml: string,
  file: string | undefined,
): Promise<void> {
  if (file === undefined || file === '-') {
    out.content(yaml);
    return;
  }
  try {
    await writeFile(file, yaml, { flag: 'wx' });
  } catch (error) {
    const { code, message } = describeFailure(error);
    if (code === 'EEXIST') throw new UsageError(`${file} exists. Remove it, or name another file.`);
    throw new CommandError(`Cannot write ${file}: ${message}`);
  }
  err.line(`Wrote ${file}.`);
}
