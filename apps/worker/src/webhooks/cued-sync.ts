import { completeCues, cueTable, failCues, readHealth, WHOLE_STREAM } from '@shelfsync/database';
import { Backoff } from './backoff.ts';
import type { Task } from './pool.ts';
import type { TaskOptions } from './refresher.ts';

/** Cues that keep coming must not keep the stream running without a break. */
const COOLDOWN_MS = 5000;

/** Syncs a stream for the cues that name no record. */
export class CuedSync implements Task {
  readonly #backoff = new Backoff();
  #notBeforeMs = 0;

  constructor(private readonly options: TaskOptions) {}

  async step(): Promise<boolean> {
    if (this.#backoff.isWaiting || performance.now() < this.#notBeforeMs) return false;
    const { database, runner, signal } = this.options;
    const [connection, stream] = [this.options.connection.name, this.options.stream.name];
    const cue = await database.findOne(cueTable, {
      where: { connection, stream, id: WHOLE_STREAM },
    });
    if (!cue) return false;

    // Any sync that began after the cue will do, unless it failed.
    const { failures } = await readHealth(database, connection, stream);
    const at = failures > 0 ? Date.now() : Math.min(Date.parse(cue.lastAt) + 1, Date.now());
    if ((await runner.process({ connection, stream, cause: 'request', at })) === 'again')
      return false;

    const { lastSync } = await readHealth(database, connection, stream);
    const error = lastSync?.status === 'failed' ? lastSync.error : null;
    this.#backoff.note(error !== null);
    this.#notBeforeMs = performance.now() + COOLDOWN_MS;
    await database.transaction(
      (it) => (error ? failCues(it, [cue], error) : completeCues(it, [cue])),
      signal,
    );
    return false;
  }
}
