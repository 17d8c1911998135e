import type { Declaration } from '../../action.ts';
import { examples } from '../../flags.ts';

export const declareUploadImage: Declaration = (program, lazy) => {
  program
    .command('upload-image')
    .summary("add images to a store's product")
    .description(
      "Add images to a store's product, in order. The type and size of every file are checked " +
        'before the first is sent, and a call that may have taken effect is not sent again.',
    )
    .argument('<connection>', 'the store')
    .argument('<product-id>', "the store's id for the product, as in item_extension.external_id")
    .argument('<file...>', 'the images')
    .addHelpText(
      'after',
      examples({
        'shelfsync upload-image outlet 4711 front.jpg back.png': 'Add two images to product 4711',
      }),
    )
    .action(lazy(async () => (await import('./upload-image.ts')).uploadImage));
};
