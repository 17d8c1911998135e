import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareDatabase: Declaration = (program, lazy) => {
  program
    .command('database')
    .summary('move to another database')
    .description('Work on the database as a whole.')
    .command('copy')
    .summary('Copy everything to another, empty database.')
    .description(
      'Copy the tables, their keys and the history to another, empty database, and verify the copy. ' +
        'Stop every worker first. The configured database is only read.',
    )
    .argument('<url>', 'file:PATH for SQLite, or postgres://… for PostgreSQL')
    .addHelpText(
      'after',
      examples({ 'shelfsync database copy "$DATABASE_URL"': 'Move from SQLite to PostgreSQL' }),
    )
    .action(lazy(async () => (await import('./copy.ts')).copy));
};
