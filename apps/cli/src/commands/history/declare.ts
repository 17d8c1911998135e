import type { Declaration } from '../../action.ts';
import { examples, wholeNumber } from '../../flags.ts';

const LIMIT = [
  '-n, --limit <count>',
  'list at most so many (default: 20, or 1000 with --json)',
  wholeNumber(1),
] as const;

export const declareStatus: Declaration = (program, lazy) => {
  program
    .command('status')
    .summary("show each connection's health and next run")
    .description("Show each connection's last run, the age of its last success, and its next run.")
    .argument('[connection...]', 'only these connections')
    .option('--check', 'exit 1 if a connection is failing or overdue')
    .addHelpText(
      'after',
      examples({ 'shelfsync status --check': 'For a monitor, which alerts on the exit code' }),
    )
    .action(lazy(async () => (await import('./status.ts')).status));
};

export const declareRuns: Declaration = (program, lazy) => {
  program
    .command('runs')
    .summary('list past runs')
    .description('List runs, newest first, with their counts, duration and calls.')
    .argument('[connection]', 'only this connection')
    .option('--run <id>', 'show one run with its counts by table and its warnings', wholeNumber(1))
    .option('--refreshes', 'list the runs that webhooks caused, which are otherwise left out')
    .option(...LIMIT)
    .addHelpText(
      'after',
      examples({
        'shelfsync runs web --limit 5': 'The last five runs of web',
        'shelfsync runs --run 42': 'All about one run',
      }),
    )
    .action(lazy(async () => (await import('./runs.ts')).runs));
};

export const declareRejects: Declaration = (program, lazy) => {
  const rejects = program
    .command('rejects')
    .summary('list the records that could not be stored, or retry them')
    .description('List the records that could not be stored, each with its reason.')
    .argument('[connection]', 'only this connection')
    .option('--payload', 'also print each record as the store sent it')
    .option(...LIMIT)
    .addHelpText(
      'after',
      examples({
        'shelfsync rejects outlet --payload': 'See what the store sent',
        'shelfsync rejects retry': 'Map them again, after fixing the mapping',
      }),
    )
    .action(lazy(async () => (await import('./rejects.ts')).rejects));

  rejects
    .command('retry')
    .description(
      "Map rejected records again, without calling the store, and resend a destination's.",
    )
    .argument('[connection...]', 'only these connections')
    .addHelpText('after', examples({ 'shelfsync rejects retry outlet': 'Exits 3 if some remain' }))
    .action(lazy(async () => (await import('../deliver/rejects.ts')).retry));

  rejects
    .command('dismiss')
    .description('Clear the flags of orders that a person has dealt with.')
    .argument('<destination>', 'the destination that flagged them')
    .argument('[order...]', "by reference, or by the destination's number")
    .option('--all', 'every flagged order')
    .addHelpText(
      'after',
      examples({ "shelfsync rejects dismiss erp 'WEB-#1001'": 'After its credit memo' }),
    )
    .action(lazy(async () => (await import('../deliver/rejects.ts')).dismiss));
};

export const declareMessages: Declaration = (program, lazy) => {
  const messages = program
    .command('messages')
    .summary('list API calls, or apply a changed mapping to saved responses')
    .description('List API calls, newest first, with their function, URL, status and time.')
    .argument('[connection]', 'only this connection')
    .option('--run <id>', 'only the calls of this run', wholeNumber(1))
    .option('--failed', 'only the calls that failed')
    .option('--bodies', 'also print the bodies that were kept')
    .option(...LIMIT)
    .addHelpText(
      'after',
      examples({
        'shelfsync messages --failed --bodies': 'See what the store answered',
        'shelfsync messages --run 42': 'The calls of one run',
      }),
    )
    .action(lazy(async () => (await import('./messages.ts')).messages));

  messages
    .command('reprocess')
    .summary('Apply the current mapping to saved responses, without calling the store.')
    .description(
      'Apply the current mapping to saved responses, without calling the store. ' +
        'Responses are saved when the config has history: { bodies: all }.',
    )
    .argument('[connection...]', 'only these connections')
    .addHelpText(
      'after',
      examples({ 'shelfsync messages reprocess web': 'Fill a newly mapped field, offline' }),
    )
    .action(lazy(async () => (await import('../sync/offline.ts')).reprocess));
};
