import { type Caller, TaskQueue } from './task-queue.ts';

/**
 * Does `work` for up to `parallelCalls` items at once, and gives the results in the items' order.
 * Make calls with the context that `work` is given: they are cancelled if the loop ends early.
 */
export async function* inParallel<Own extends Caller, Item, Result>(
  context: Own,
  items: Iterable<Item>,
  work: (item: Item, context: Own) => Promise<Result>,
): AsyncGenerator<Result> {
  if ((context.parallelCalls ?? 1) === 1) {
    for (const item of items) yield await work(item, context);
    return;
  }
  const tasks = new TaskQueue<Own, Result>(context);
  try {
    for (const item of items) {
      while (tasks.room <= 0) yield await tasks.take();
      tasks.start(async (own) => work(item, own));
    }
    while (tasks.length > 0) yield await tasks.take();
  } finally {
    await tasks.clear();
  }
}
