export { createLog, type Log } from './log.ts';
export { startWorker } from './start.ts';
