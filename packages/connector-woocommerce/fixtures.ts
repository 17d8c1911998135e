import type { Fixtures } from '@shelfsync/testkit';
import { startWooCommerce } from './simulator/index.ts';
import connector from './src/index.ts';

export default { connector, start: startWooCommerce } satisfies Fixtures;
