import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

const DRY_RUN = ['--dry-run', 'print what would change, and write nothing'] as const;

export const declareItems: Declaration = (program, lazy) => {
  const items = program
    .command('items')
    .summary('move a product to another item, or hand items over')
    .description('Change which item a product is, or which connection writes an item.');
  items
    .command('link')
    .description(
      'Move a product, with its variants, to another item. The item that it leaves is blocked.',
    )
    .argument('<connection>')
    .argument('<external-id>', "the product's id, or where each variant is an item, the variant's")
    .argument('<item-no>', 'an item that exists')
    .option(...DRY_RUN)
    .addHelpText(
      'after',
      examples({
        'shelfsync items link web 4711 TEE': 'Repair an item that was doubled as WEB-4711',
      }),
    )
    .action(lazy(async () => (await import('./items.ts')).link));
  items
    .command('hand-over')
    .description('Let another connection write the items that both have.')
    .argument('<from>', 'the connection that writes them now; it need not be in the config')
    .argument('<to>')
    .option(...DRY_RUN)
    .addHelpText(
      'after',
      examples({ 'shelfsync items hand-over old-shop web': 'After a move to another platform' }),
    )
    .action(lazy(async () => (await import('./items.ts')).handOver));
};
