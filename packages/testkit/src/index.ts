export * from './recording/index.ts';
export * from './simulators/index.ts';
