import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareInit: Declaration = (program, lazy) => {
  program
    .command('init')
    .summary('write a starter config')
    .description('Write a starter config and a .env file for its secrets. Never overwrites a file.')
    .addHelpText(
      'after',
      examples({
        'shelfsync init': 'Write shelfsync.config.yaml here',
        'shelfsync init --config erp/stores.json': 'Write it elsewhere, as JSON',
      }),
    )
    .action(lazy(async () => (await import('./init.ts')).init));
};
