export { mountConsole } from './console.ts';
export { createGuards, SAFETY_HEADERS } from './guards.ts';
export type { Scheduler } from './services.ts';
