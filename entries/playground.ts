// The process in which the console's playground tries a mapping. It is not an export.
import { main } from '@shelfsync/console/playground';

await main();
