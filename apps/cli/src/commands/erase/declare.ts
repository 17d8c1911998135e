import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareErase: Declaration = (program, lazy) => {
  program
    .command('erase')
    .summary("erase one shopper's personal data")
    .description(
      "Clear a shopper's name, email and addresses from all their orders, in every connection. " +
        'The amounts stay, and no later sync stores those details again. This cannot be undone.',
    )
    .argument('[email]', "the shopper's email address")
    .option('--order <id>', 'find the shopper by the external id of an order instead')
    .option('--connection <name>', 'the connection that has that order')
    .addHelpText(
      'after',
      examples({
        'shelfsync erase shopper@example.com': 'Erase by email address',
        'shelfsync erase --connection web --order 4711': 'Erase whoever placed an order',
      }),
    )
    .action(lazy(async () => (await import('./erase.ts')).erase));
};
