import type { Declaration } from '../../action.ts';
import { examples, repeated } from '../../flags.ts';

export const declareCall: Declaration = (program, lazy) => {
  program
    .command('call')
    .summary('run one API function')
    .description("Run one of a connection's API functions, and print or save its response.")
    .argument('<connection>', 'a connection in the config')
    .argument('[function]', 'one of its functions; without it, they are listed')
    .option('--param <name=value>', 'a value for the path or a variable (repeatable)', repeated)
    .option('--row <table:key>', 'a stored row for variables to read (repeatable)', repeated)
    .option('--file <path>', 'the body, or a part of a multipart body (repeatable)', repeated)
    .option('--output <path>', 'save the response as this file, or in this folder')
    .option('--dry-run', 'print the request with secrets masked, and send nothing')
    .addHelpText(
      'after',
      examples({
        'shelfsync call docs': 'List the functions, with their params',
        'shelfsync call docs upload --file a.pdf --row item:CHAIR': 'Send a file, with an item',
        'shelfsync call docs fetch --param id=17 --output downloads/': 'Save it under its own name',
        'shelfsync call erp price --row 5401:CHAIR,RED --dry-run': 'See the request for a variant',
      }),
    )
    .action(lazy(async () => (await import('./call.ts')).call));
};
