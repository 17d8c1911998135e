export * from './clock.ts';
export * from './message.ts';
