import { Option } from 'commander';
import type { Declaration } from '../../action.ts';
import { examples, wholeNumber } from '../../flags.ts';

export const DEFAULT_PORT = 4680;

export const declareWorker: Declaration = (program, lazy) => {
  program
    .command('worker')
    .summary('run the schedules and the console')
    .description(
      'Sync each connection on its schedule until stopped, and serve the console, /healthz, ' +
        '/readyz and /metrics. Workers that share a PostgreSQL database share the work.',
    )
    .option('--port <number>', '0 for any free one', wholeNumber(0, 65_535), DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option(
      '--webhook-port <number>',
      'a second port that serves only /webhooks/CONNECTION',
      wholeNumber(0, 65_535),
    )
    .option('--webhook-host <address>', 'its address (default: that of --host)')
    .addOption(
      new Option('--log-level <level>', 'debug also logs each call, wait and commit')
        .choices(['debug', 'info', 'warn', 'error'])
        .default('info'),
    )
    .addHelpText(
      'after',
      examples({
        'shelfsync worker': 'Run until Ctrl-C or SIGTERM',
        'shelfsync worker --port 0 2>> worker.log': 'Take any free port, and log JSON lines',
        'shelfsync worker --webhook-port 4681': 'Take webhooks apart from the console',
      }),
    )
    .action(lazy(async () => (await import('./worker.ts')).worker));
};
