import type { Declaration } from '../cli/action.ts';
import { declareInit } from './init/declare.ts';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly Declaration[] = [
  // Setting up
  declareInit,
  // Syncing
  // Mappings
  // API functions
  // History
  // Extending
];
