// The process in which the console's playground tries a mapping. It is not an export.
import { main } from '../apps/worker/src/console/playground/main.ts';

await main();
