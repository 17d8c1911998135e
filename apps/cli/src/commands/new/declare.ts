import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareNew: Declaration = (program, lazy) => {
  program
    .command('new')
    .summary('start a connector of your own')
    .command('connector')
    .summary('write a connector, with its mapping, recordings and tests')
    .description(
      'Write a working connector to start from, into connector-NAME/. Never overwrites a file.',
    )
    .argument('<name>', 'what "connector:" will say in the config, such as acme or acme-b2b')
    .addHelpText('after', examples({ 'shelfsync new connector acme': 'Write connector-acme/' }))
    .action(lazy(async () => (await import('./connector.ts')).newConnector));
};
