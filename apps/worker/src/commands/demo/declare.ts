import type { Declaration } from '../../cli/action.ts';

export const declareDemo: Declaration = (program, lazy) => {
  program
    .command('demo')
    .summary('sync two simulated stores')
    .description(
      'Start a simulated Shopify store and a simulated BigCommerce store on this machine, sync ' +
        'them into a SQLite file in a new temporary folder, and show the rows of one product. ' +
        'It needs no config, and leaves yours alone.',
    )
    .action(lazy(async () => (await import('./demo.ts')).demo));
};
