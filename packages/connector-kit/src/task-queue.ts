import type { Context } from './context.ts';

export type Caller = Pick<Context, 'client' | 'parallelCalls'> & Partial<Pick<Context, 'signal'>>;

/** Tasks that run at the same time, and whose results are taken in the order that they began. */
export class TaskQueue<Own extends Caller, Result> {
  readonly #context: Own;
  readonly #tasks: Promise<Result>[] = [];
  #scope: { readonly context: Own; readonly controller: AbortController } | undefined;

  constructor(context: Own) {
    this.#context = context;
  }

  get length(): number {
    return this.#tasks.length;
  }

  /** How many more may start. Others would queue in the client, and delay the connection's calls. */
  get room(): number {
    const { parallelCalls = 1, client } = this.#context;
    return Math.min(parallelCalls, client.concurrency ?? parallelCalls) - this.#tasks.length;
  }

  /** The task gets a context whose calls `clear` can end. */
  start(task: (context: Own) => Promise<Result>): void {
    this.#scope ??= this.#newScope();
    const result = task(this.#scope.context);
    // A failure is thrown when its turn comes.
    result.catch(() => {});
    this.#tasks.push(result);
  }

  /** The result of the oldest task. */
  take(): Promise<Result> {
    return this.#tasks.shift() ?? Promise.reject(new RangeError('No task has been started.'));
  }

  /** Cancels the tasks that were not taken, and waits until they have ended. */
  async clear(): Promise<void> {
    this.#scope?.controller.abort();
    this.#scope = undefined;
    await Promise.allSettled(this.#tasks.splice(0));
  }

  #newScope() {
    const controller = new AbortController();
    const { client, signal: outer } = this.#context;
    const signal = outer ? AbortSignal.any([outer, controller.signal]) : controller.signal;
    // A client that a test has made by hand may lack the method.
    const cancellable = client.withSignal?.(signal) ?? client;
    return { controller, context: { ...this.#context, signal, client: cancellable } };
  }
}
