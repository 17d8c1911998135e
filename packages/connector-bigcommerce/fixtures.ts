import { type Fixtures, startBigCommerce } from '@shelfsync/testkit';
import { bigcommerce } from './src/index.ts';

export default { connector: bigcommerce, start: startBigCommerce } satisfies Fixtures;
