export { createLog, type Log } from './log.ts';
export { startWorker } from './start.ts';
export { withShutdownTimeout } from './timeouts.ts';
