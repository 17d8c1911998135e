// All that a connector may import. Nothing here loads database code.
export { z } from 'zod';
export * from './contract.ts';
export * from './image-file.ts';
