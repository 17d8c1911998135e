import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

const CONNECTIONS = ['[connection...]', 'by default, all that have webhooks'] as const;

export const declareWebhooks: Declaration = (program, lazy) => {
  const webhooks = program
    .command('webhooks')
    .summary('have the stores tell the worker of changes')
    .description('Manage the subscriptions by which the stores tell the worker of changes.');
  webhooks
    .command('register')
    .description(
      "Subscribe to what each connection's streams need. It is safe to run again, and leaves other subscriptions alone.",
    )
    .argument(...CONNECTIONS)
    .option('--url <origin>', "the worker's public origin; by default, the one last registered")
    .addHelpText(
      'after',
      examples({
        'shelfsync webhooks register --url https://hooks.example.com':
          'Have each store deliver to https://hooks.example.com/webhooks/CONNECTION',
        'shelfsync webhooks register web': 'After a change to its secret or its streams',
      }),
    )
    .action(lazy(async () => (await import('./webhooks.ts')).register));
  webhooks
    .command('list')
    .description("Show the stores' subscriptions, and which are missing or disabled.")
    .argument(...CONNECTIONS)
    .addHelpText('after', examples({ 'shelfsync webhooks list web': "Show one store's" }))
    .action(lazy(async () => (await import('./webhooks.ts')).list));
  webhooks
    .command('remove')
    .description('Remove the subscriptions that register made. The worker then restores none.')
    .argument(...CONNECTIONS)
    .option('--url <origin>', 'also those for this origin, if this database did not register them')
    .addHelpText(
      'after',
      examples({ 'shelfsync webhooks remove web': 'Go back to schedules alone' }),
    )
    .action(lazy(async () => (await import('./webhooks.ts')).remove));
};
