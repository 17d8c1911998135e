import { Argument, Option } from 'commander';
import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

const TIME = 'a date, an ISO time, or an age such as 24h';

export const declareChanges: Declaration = (program, lazy) => {
  program
    .command('changes')
    .summary('list the rows that were created, changed or deleted')
    .description('List changes to rows, oldest first, with old and new values.')
    .option('--after <cursor>', 'go on from the cursor of an earlier list or export')
    .option('--since <time>', `only from this time on: ${TIME}`)
    .option('--run <id>', 'only the changes of this run')
    .option('-n, --limit <count>', 'list at most so many (default: 100, or 1000 with --json)')
    .addHelpText(
      'after',
      examples({
        'shelfsync changes --since 24h': 'What changed since yesterday',
        'shelfsync changes --after 4711 --json':
          'The next page, for a program that keeps its cursor',
      }),
    )
    .action(lazy(async () => (await import('./changes.ts')).changes));
};

export const declareExport: Declaration = (program, lazy) => {
  program
    .command('export')
    .summary('write tables as CSV, an Excel workbook or JSON Lines')
    .description('Write one consistent snapshot of tables, and state its change cursor.')
    .argument('[table...]', 'by default all, or item for a single CSV file')
    .addOption(
      new Option('--format <format>', "default: by the file's extension, or csv").choices([
        'csv',
        'xlsx',
        'jsonl',
      ]),
    )
    .option('-o, --output <path>', 'a file, or a folder for a file per table (default: stdout)')
    .option('--since <time>', `only the rows that changed from this time on: ${TIME}`)
    .option('--separator <character>', 'for CSV: such as ";" or tab (default: ",")')
    .option('--decimal-comma', 'for CSV: write 12.5 as 12,5')
    .option('--no-bom', 'for CSV: leave out the byte order mark, which Excel needs for accents')
    .addHelpText(
      'after',
      examples({
        'shelfsync export --output shop.xlsx': 'A workbook with a sheet for each table',
        'shelfsync export item --separator ";" > items.csv': 'For an Excel that expects semicolons',
        'shelfsync export --since 24h --output changed/':
          'A CSV file of changed rows for each table',
      }),
    )
    .action(lazy(async () => (await import('./export.ts')).exportTables));
};

export const declareSchema: Declaration = (program, lazy) => {
  program
    .command('schema')
    .summary('print the tables as a drizzle schema')
    .description("Print a mapping's tables, its own ones too, as TypeScript for drizzle.")
    .addArgument(new Argument('<dialect>', 'the kind of database').choices(['sqlite', 'pg']))
    .argument('[mapping]', "a mapping file or a connector (default: all of the config's mappings)")
    .addHelpText('after', examples({ 'shelfsync schema pg > schema.ts': 'For typed queries' }))
    .action(lazy(async () => (await import('./schema.ts')).schema));
};
