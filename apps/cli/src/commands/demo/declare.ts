import { Option } from 'commander';
import type { Declaration } from '../../action.ts';
import { wholeNumber } from '../../flags.ts';
import { DEFAULT_PORT } from '../worker/declare.ts';

export const declareDemo: Declaration = (program, lazy) => {
  program
    .command('demo')
    .summary('sync two simulated stores, and deliver to a simulated ERP')
    .description(
      'Start a simulated Shopify store and a simulated BigCommerce store on this machine, sync ' +
        'them into a temporary SQLite file, deliver them to a simulated Business Central, and ' +
        'show the rows of one product. It needs no config, and leaves yours alone.',
    )
    .option('--keep', 'keep the database and the config afterwards, as --json does')
    .option('--serve', 'keep the stores changing, and serve the console on them until stopped')
    .addOption(
      new Option('--port <number>', "the console's port, or 0 for any free one")
        .argParser(wholeNumber(0, 65_535))
        .default(DEFAULT_PORT)
        .implies({ serve: true }),
    )
    .action(lazy(async () => (await import('./demo.ts')).demo));
};
