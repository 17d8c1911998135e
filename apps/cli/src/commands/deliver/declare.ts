import { Option } from 'commander';
import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareDeliver: Declaration = (program, lazy) => {
  program
    .command('deliver')
    .summary('send items and orders to the ERP')
    .description(
      'Send each destination the difference between the tables and what it was last sent.',
    )
    .argument('[destination...]', 'only these destinations')
    .option('--dry-run', 'print what would be sent, and write nothing')
    .option('--full', 'also read the destination, and report what is missing or differs')
    .addOption(
      new Option(
        '--record <dir>',
        'also save every call, without secrets or personal data',
      ).conflicts('replay'),
    )
    .option('--replay <dir>', 'run against a recording, and remember nothing')
    .addHelpText(
      'after',
      examples({
        'shelfsync deliver --dry-run': 'See what every destination is owed',
        'shelfsync deliver erp --full': 'Find the items that were deleted or edited in the ERP',
      }),
    )
    .action(lazy(async () => (await import('./deliver.ts')).deliver));
};
