export { createLog, type Log } from './log.ts';
export type { Scheduler } from './scheduler.ts';
export { type RunningWorker, startWorker, type WorkerOptions } from './start.ts';
