export { mountConsole } from './console.ts';
export { createGuards } from './guards.ts';
export type { Scheduler } from './services.ts';
