import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Declaration, Lazy } from '../../action.ts';
import { examples, repeated, wholeNumber } from '../../flags.ts';

const MAPPING = "a mapping file, a connector's name, or CONNECTOR/STREAM";
const RESPONSE = 'a saved JSON or XML response, or - for standard input';

function withProfile(command: Command): Command {
  return command.option('--profile <name>', 'default or business-central, for its field lengths');
}

/** `map` takes the mapping by this flag, so the others answer to it too. */
function mappingFlag(): Option {
  return new Option('-m, --mapping <file>').hideHelp();
}

function move(text: string, earlier: ReadonlyMap<number, number> = new Map()): Map<number, number> {
  const [, from, to] = /^(-?\d{1,15})=([1-9]\d{0,14})$/.exec(text) ?? [];
  if (!from || !to) throw new InvalidArgumentError('Write it as OLD=NEW, with NEW above 0.');
  return new Map([...earlier, [Number(from), Number(to)]]);
}

export const declareMap: Declaration = (program, lazy) => {
  withProfile(
    program
      .command('map')
      .summary('apply a mapping to a saved response')
      .description(
        'Print the rows that a first sync of a saved response would store. It needs no config ' +
          'or database, but takes the profile and plugins of a config that is there.',
      )
      .argument('<response>', RESPONSE)
      .requiredOption('-m, --mapping <file>', MAPPING)
      .option('--explain', 'give the path and sequence behind each value')
      .option(
        '--id <id>',
        'only the record with this external id or SKU; may be repeated',
        repeated,
      )
      .option('--limit <number>', 'only the first records', wholeNumber(1, 1e9))
      .option('--param <name=value>', 'a parameter that rows read; may be repeated', repeated),
  )
    .addHelpText(
      'after',
      examples({
        'shelfsync map --mapping shop.mapping.yaml products.json': 'See the rows',
        'shelfsync map -m bigcommerce --param weightUnit=LBS --explain page.json':
          'See where the built-in mapping takes each value from',
      }),
    )
    .action(lazy(async () => (await import('./map.ts')).map));
};

export const declareMapping: Declaration = (program, lazy) => {
  const mapping = program
    .command('mapping')
    .summary('check, show, suggest, renumber, export or import a mapping; save a sample')
    .description('Work on mappings.');
  for (const declare of [
    declareCheck,
    declareShow,
    declareSample,
    declareSuggest,
    declareRenumber,
    declareExport,
    declareImport,
  ]) {
    declare(mapping, lazy);
  }
};

function declareCheck(mapping: Command, lazy: Lazy): void {
  withProfile(
    mapping
      .command('check')
      .description('List all the problems of a mapping, each with its line and a likely fix.')
      .argument('[mapping]', `${MAPPING} (default: every mapping in the config)`)
      .argument('[response]', 'a sample response, to find sources that match nothing')
      .addOption(mappingFlag())
      .option('--sample <response>', 'the sample response, as a flag')
      .option('--strict', 'exit 2 for warnings too'),
  )
    .addHelpText(
      'after',
      examples({
        'shelfsync mapping check shop.mapping.yaml products.json': 'Check it on a sample',
      }),
    )
    .action(lazy(async () => (await import('./check.ts')).check));
}

function declareShow(mapping: Command, lazy: Lazy): void {
  mapping
    .command('show')
    .description("Draw a mapping's parent and child tree.")
    .argument('[mapping]', MAPPING)
    .addOption(mappingFlag())
    .option('--mermaid', 'print a Mermaid flowchart')
    .option('--no-elements', 'leave out the Elements')
    .addHelpText('after', examples({ 'shelfsync mapping show shopify': 'Draw a built-in mapping' }))
    .action(lazy(async () => (await import('./show.ts')).show));
}

function declareSample(mapping: Command, lazy: Lazy): void {
  mapping
    .command('sample')
    .description('Read one page from a store, as its mapping would get it. Nothing is synced.')
    .argument('<connection>', 'a connection in the config')
    .option('-o, --output <file>', 'the new file, or - to print (default: CONNECTION.sample.json)')
    .option('--stream <name>', "the stream to read (default: the connection's first)")
    .option('--limit <number>', 'keep only the first records', wholeNumber(1, 1e9))
    .addHelpText('after', examples({ 'shelfsync mapping sample web': 'Save web.sample.json' }))
    .action(lazy(async () => (await import('./sample.ts')).sample));
}

function declareSuggest(mapping: Command, lazy: Lazy): void {
  mapping
    .command('suggest')
    .description('List every path of a response, and write a starter mapping that runs on it.')
    .argument('<response>', RESPONSE)
    .option('-o, --output <file>', 'write the mapping to a new file')
    .option('--own-tables', 'declare a table for each list, even if it holds products')
    .option('--typescript', 'write a defineMapping module (default: if the file ends in .ts)')
    .addHelpText(
      'after',
      examples({
        'shelfsync mapping suggest orders.xml -o orders.mapping.yaml': 'Start a mapping',
      }),
    )
    .action(lazy(async () => (await import('./suggest.ts')).suggest));
}

function declareRenumber(mapping: Command, lazy: Lazy): void {
  mapping
    .command('renumber')
    .description('Change sequences and all references to them, in place, keeping comments.')
    .argument('[file]', 'a mapping file')
    .addOption(mappingFlag())
    .option('--start <number>', 'the first sequence (default: 10)', wholeNumber(1, 1e9))
    .option('--step <number>', 'the gap between sequences (default: 10)', wholeNumber(1, 1e9))
    .addOption(
      new Option('--move <old=new>', 'change just this sequence; may be repeated')
        .argParser(move)
        .conflicts(['start', 'step']),
    )
    .option('--dry-run', 'print the result, and leave the file alone')
    .addHelpText(
      'after',
      examples({
        'shelfsync mapping renumber shop.mapping.yaml': 'Number the rows 10, 20, 30 and so on',
        'shelfsync mapping renumber shop.mapping.yaml --move 0=5': 'Change one sequence',
      }),
    )
    .action(lazy(async () => (await import('./renumber.ts')).renumber));
}

function declareExport(mapping: Command, lazy: Lazy): void {
  mapping
    .command('export')
    .description("Print a connector's own mapping as YAML, to edit and name under mapping:.")
    .argument('<connector>', 'a connector, built in or from a plugin, or CONNECTOR/STREAM')
    .option('-o, --output <file>', 'write the mapping to a new file')
    .addHelpText(
      'after',
      examples({
        'shelfsync mapping export shopify -o web.mapping.yaml': 'Start from the built-in',
      }),
    )
    .action(lazy(async () => (await import('./export.ts')).exportMapping));
}

function declareImport(mapping: Command, lazy: Lazy): void {
  mapping
    .command('import')
    .description(
      'Turn an API Engine export into a config and mappings, and list what cannot be carried over.',
    )
    .argument('<file>', 'the exported JSON file')
    .option('-o, --output <folder>', 'where to write them; no file is replaced', '.')
    .addHelpText(
      'after',
      examples({
        'shelfsync mapping import hubspot.json --output hubspot': 'Move an API set here',
      }),
    )
    .action(lazy(async () => (await import('./import/import.ts')).importExport));
}
