import type { Fixtures } from '@shelfsync/testkit';
import { startBigCommerce } from './simulator/index.ts';
import { bigcommerce } from './src/index.ts';

export default { connector: bigcommerce, start: startBigCommerce } satisfies Fixtures;
