import type { Declaration } from '../action.ts';
import { declareCall } from './call/declare.ts';
import { declareCheck } from './check/declare.ts';
import { declareChanges, declareExport, declareSchema } from './data/declare.ts';
import { declareDatabase } from './database/declare.ts';
import { declareDeliver } from './deliver/declare.ts';
import { declareDemo } from './demo/declare.ts';
import { declareErase } from './erase/declare.ts';
import { declareMessages, declareRejects, declareRuns, declareStatus } from './history/declare.ts';
import { declareInit } from './init/declare.ts';
import { declareItems } from './items/declare.ts';
import { declareMap, declareMapping } from './mapping/declare.ts';
import { declareNew } from './new/declare.ts';
import { declareSync } from './sync/declare.ts';
import { declareUploadImage } from './upload-image/declare.ts';
import { declareWebhooks } from './webhooks/declare.ts';
import { declareWorker } from './worker/declare.ts';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly Declaration[] = [
  // Setting up
  declareDemo,
  declareInit,
  declareCheck,
  declareDatabase,
  // Syncing
  declareSync,
  declareDeliver,
  declareWorker,
  declareWebhooks,
  declareItems,
  // Taking data out
  declareChanges,
  declareExport,
  declareSchema,
  declareErase,
  // Mappings
  declareMap,
  declareMapping,
  // API functions
  declareCall,
  declareUploadImage,
  // History
  declareStatus,
  declareRuns,
  declareRejects,
  declareMessages,
  // Extending
  declareNew,
];
