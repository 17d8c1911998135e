export * from './conformance/index.ts';
export * from './fixtures.ts';
export * from './recording/index.ts';
export * from './simulators/index.ts';
