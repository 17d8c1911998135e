export interface Task {
  /** Does one piece of work, and says whether there may be more. */
  step(): Promise<boolean>;
}

/** Runs a few tasks at a time, step by step and in turn. No task runs beside itself. */
export class Pool {
  readonly #ready = new Set<Task>();
  readonly #active = new Map<Task, Promise<void>>();

  constructor(
    private readonly size: number,
    private readonly signal: AbortSignal,
    private readonly onError: (error: unknown) => void,
  ) {}

  enqueue(task: Task): void {
    this.#ready.add(task);
    this.#fill();
  }

  async idle(): Promise<void> {
    while (this.#active.size > 0) await Promise.all(this.#active.values());
  }

  #fill(): void {
    for (const task of this.#ready) {
      if (this.signal.aborted || this.#active.size >= this.size) return;
      if (this.#active.has(task)) continue;
      this.#ready.delete(task);
      this.#active.set(task, this.#run(task));
    }
  }

  async #run(task: Task): Promise<void> {
    if (await task.step().catch(this.onError)) this.#ready.add(task);
    this.#active.delete(task);
    this.#fill();
  }
}
