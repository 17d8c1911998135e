import { createWriteStream } from 'node:fs';
import { mkdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CommandError, describeFailure } from '@shelfsync/config/errors';

/** Files that take their names only once all are whole, so that a failure spoils no earlier export. */
export class StagedFiles {
  readonly #staged: { temporary: string; target: string }[] = [];

  async write(
    path: string,
    content: () => AsyncIterable<string | Uint8Array>,
    signal: AbortSignal,
  ): Promise<void> {
    try {
      const existing = await stat(path).catch(() => undefined);
      // A pipe or a device cannot be replaced.
      const file = existing && !existing.isFile() ? path : await this.#stage(path);
      await pipeline(content, createWriteStream(file, { mode: existing?.mode }), { signal });
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw new CommandError(`Cannot write ${path}: ${describeFailure(error).message}`);
    }
  }

  async commit(): Promise<void> {
    for (const { temporary, target } of this.#staged) await rename(temporary, target);
  }

  async discard(): Promise<void> {
    for (const { temporary } of this.#staged) await rm(temporary, { force: true });
  }

  async #stage(path: string): Promise<string> {
    await mkdir(dirname(path), { recursive: true });
    const target = await realpath(path).catch(() => path);
    const temporary = `${target}.${process.pid}.part`;
    this.#staged.push({ temporary, target });
    return temporary;
  }
}
