export { createLog } from './log.ts';
export { startWorker } from './start.ts';
