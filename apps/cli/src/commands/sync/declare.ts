import { Option } from 'commander';
import type { Declaration } from '../../action.ts';
import { examples, repeated } from '../../flags.ts';

export const declareSync: Declaration = (program, lazy) => {
  program
    .command('sync')
    .summary('sync the stores now')
    .description(
      'Bring the tables in line with the stores. A run scans in full when that is due or cheap, ' +
        'and otherwise reads what has changed. One that was interrupted is resumed.',
    )
    .argument('[connection...]', 'only these connections')
    .addOption(new Option('--full', 'read every record').conflicts('incremental'))
    .option('--incremental', 'read only what changed since the last run')
    .option('--stream <name>', 'only this stream; may be repeated', repeated)
    .option('--dry-run', 'print what would be created, changed and deleted, and write nothing')
    .option('--allow-mass-delete', "go on even if most of a store's records are gone")
    .option('--accept-mapping', 'go on although a changed mapping identifies records differently')
    .option('--accept-store', 'say that a connection is meant to point at the store it now does')
    .addOption(
      new Option('--record <dir>', 'also save every call, without secrets').conflicts('replay'),
    )
    .option('--replay <dir>', 'read a recording or a HAR file instead of the store')
    .addHelpText(
      'after',
      examples({
        'shelfsync sync': 'Sync every connection',
        'shelfsync sync web --full --dry-run': 'See what a full scan of web would change',
        'shelfsync sync --json': 'Give a script the counts',
      }),
    )
    .action(lazy(async () => (await import('./sync.ts')).sync));
};
