export { createLog, type Log } from './log.ts';
export { startWorker } from './start.ts';
export { withinGrace } from './waiting.ts';
