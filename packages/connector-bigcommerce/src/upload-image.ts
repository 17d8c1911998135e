import {
  type Context,
  checkImage,
  type ImageLimits,
  type UploadedImage,
  z,
} from '@shelfsync/connector-kit';
import { BigCommerceError } from './error.ts';

export const imageLimits: ImageLimits = {
  formats: ['JPEG', 'PNG', 'GIF', 'WEBP', 'BMP', 'WBMP', 'XBM'],
  maxBytes: 8 * 2 ** 20,
};

/**
 * https://developer.bigcommerce.com/docs/rest-catalog/products/images#create-a-product-image
 *
 * It takes no idempotency key, so a second try could add the image twice.
 */
const CREATE_IMAGE = {
  name: 'createImage',
  method: 'POST',
  path: '/v3/catalog/products/{productId}/images',
  body: 'multipart',
  idempotent: false,
  allowStatus: [404],
} as const;

const created = z.object({
  data: z.object({
    id: z.union([z.number(), z.string()]),
    url_zoom: z.string().nullish(),
    url_standard: z.string().nullish(),
  }),
});

export async function uploadImage(
  { client }: Context,
  productId: string,
  file: string,
): Promise<UploadedImage> {
  const { path, type } = await checkImage(file, imageLimits);
  if (!/^\d+$/.test(productId)) throw noSuchProduct(productId);

  const { status, document } = await client.call(CREATE_IMAGE, {
    params: { productId },
    files: [{ name: 'image_file', path, type }],
  });
  if (status === 404) throw noSuchProduct(productId);
  const image = created.safeParse(document).data?.data;
  if (!image) {
    throw new BigCommerceError(
      'OUTCOME_UNKNOWN',
      `The store answered ${status}, but named no image. Look at the product before you send it again.`,
    );
  }
  return { id: String(image.id), url: image.url_zoom ?? image.url_standard ?? undefined };
}

function noSuchProduct(id: string): BigCommerceError {
  return new BigCommerceError(
    'NO_SUCH_PRODUCT',
    `The store has no product ${JSON.stringify(id)}. Give its id, as in item_extension.external_id.`,
  );
}
