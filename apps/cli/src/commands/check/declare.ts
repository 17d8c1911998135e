import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareCheck: Declaration = (program, lazy) => {
  program
    .command('check')
    .summary('validate the config and mappings, and try each credential')
    .description(
      'Validate the config and its mappings, open the database, and try the credentials of each store and destination. ' +
        'Writes nothing.',
    )
    .argument('[connection...]', 'only these connections or destinations')
    .option('--offline', 'only validate the files, which needs no credential')
    .addHelpText(
      'after',
      examples({
        'shelfsync check': 'Check everything',
        'shelfsync check --offline': 'Check the files alone, as in CI',
      }),
    )
    .action(lazy(async () => (await import('./check.ts')).check));
};
