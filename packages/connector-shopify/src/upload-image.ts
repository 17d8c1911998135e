import {
  type Context,
  checkImage,
  type ImageFile,
  type ImageLimits,
  type UploadedImage,
  z,
} from '@shelfsync/connector-kit';
import { pollDelayMs } from './backoff.ts';
import { hasCode, refusal, ShopifyError } from './error.ts';
import { send, userErrors } from './graphql.ts';
import { numericIdOf, productGid } from './ids.ts';

/** https://help.shopify.com/en/manual/products/product-media/product-media-types */
export const imageLimits: ImageLimits = {
  formats: ['JPEG', 'PNG', 'GIF', 'WEBP', 'HEIC'],
  maxBytes: 20 * 1024 * 1024,
};

/** About two minutes in all. */
const MAX_POLLS = 12;

const mediaNode = z.object({
  id: z.string(),
  status: z.string(),
  mediaErrors: z.array(z.object({ message: z.string() })),
  image: z.object({ url: z.string() }).nullish(),
});
type MediaNode = z.output<typeof mediaNode>;
const productMedia = z.object({ media: z.object({ nodes: z.array(mediaNode) }) }).nullable();

/** A product has at most 250 media. */
const MEDIA = `media(first: 250) {
  nodes { id status mediaErrors { message } ... on MediaImage { image { url } } }
}`;

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/product */
const PRODUCT_MEDIA = {
  name: 'productMedia',
  cost: 36,
  query: `query ProductMedia($id: ID!) { product(id: $id) { ${MEDIA} } }`,
  data: z.object({ product: productMedia }),
};

const target = z.object({
  url: z.string(),
  resourceUrl: z.string(),
  parameters: z.array(z.object({ name: z.string(), value: z.string() })),
});

/** https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/stagedUploadsCreate */
const CREATE_STAGED_UPLOAD = {
  name: 'stageUpload',
  cost: 11,
  query: `mutation StageUpload($input: [StagedUploadInput!]!) {
    stagedUploadsCreate(input: $input) {
      stagedTargets { url resourceUrl parameters { name value } }
      userErrors { message }
    }
  }`,
  data: z.object({
    stagedUploadsCreate: z.object({
      // A target that was refused comes back with null URLs.
      stagedTargets: z.array(target).catch([]),
      userErrors,
    }),
  }),
};

/** The target names one object in storage, so a second upload only replaces the first. */
const UPLOAD = {
  name: 'uploadFile',
  method: 'POST',
  path: '',
  body: 'multipart',
  expects: 'anything',
  anonymous: true,
  idempotent: true,
} as const;

/** https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/productUpdate */
const ATTACH = {
  name: 'attachImage',
  cost: 46,
  idempotent: false,
  query: `mutation AttachImage($product: ProductUpdateInput!, $media: [CreateMediaInput!]) {
    productUpdate(product: $product, media: $media) { product { ${MEDIA} } userErrors { message } }
  }`,
  data: z.object({ productUpdate: z.object({ product: productMedia, userErrors }) }),
};

export async function uploadImage(
  context: Context,
  productId: string,
  file: string,
): Promise<UploadedImage> {
  const image = await checkImage(file, imageLimits);
  if (!/^(gid:\/\/shopify\/Product\/)?[\w-]+$/.test(productId)) throw noSuchProduct(productId);
  const id = productGid(productId);
  const before = await mediaOf(context, id);
  const source = await upload(context, image);
  return whenReady(context, id, await attach(context, id, source, before));
}

async function mediaOf(context: Context, id: string): Promise<MediaNode[]> {
  const { product } = (await send(context, PRODUCT_MEDIA, { id })).data;
  if (!product) throw noSuchProduct(numericIdOf(id));
  return product.media.nodes;
}

function noSuchProduct(id: string): ShopifyError {
  return new ShopifyError(
    'NO_SUCH_PRODUCT',
    `The store has no product ${JSON.stringify(id)}. Give its id, as in item_extension.external_id.`,
  );
}

/** Puts the file in Shopify's storage, and gives its address there. */
async function upload(context: Context, { path, name, type }: ImageFile): Promise<string> {
  const input = [{ resource: 'IMAGE', filename: name, mimeType: type, httpMethod: 'POST' }];
  const { data } = await send(context, CREATE_STAGED_UPLOAD, { input });
  const { stagedTargets, userErrors } = data.stagedUploadsCreate;
  const [staged] = stagedTargets;
  if (!staged || userErrors.length > 0) throw refusal(`take ${name}`, userErrors);

  for (const { name, value } of staged.parameters) {
    if (/signature|credential|policy/.test(name)) context.client.secrets.add(value);
  }
  // The form is signed: every parameter goes back unchanged, and the file comes last.
  const body = Object.fromEntries(staged.parameters.map(({ name, value }) => [name, value]));
  await context.client.call(UPLOAD, { url: staged.url, body, files: [{ path, type }] });
  return staged.resourceUrl;
}

/** The answer does not say which media node is new, so it is the one that was not there before. */
async function attach(
  context: Context,
  id: string,
  originalSource: string,
  before: readonly MediaNode[],
): Promise<MediaNode> {
  const known = new Set(before.map((old) => old.id));
  const newest = (media: readonly MediaNode[] = []): MediaNode | undefined =>
    media.findLast((other) => !known.has(other.id));

  try {
    const media = [{ originalSource, mediaContentType: 'IMAGE' }];
    const { data } = await send(context, ATTACH, { product: { id }, media });
    const { product, userErrors } = data.productUpdate;
    const added = newest(product?.media.nodes);
    if (!added || userErrors.length > 0) throw refusal('add the image', userErrors);
    return added;
  } catch (error) {
    // When the answer is lost, the product shows whether the call took effect.
    const added = hasCode(error, 'OUTCOME_UNKNOWN') && newest(await mediaOf(context, id));
    if (!added) throw error;
    return added;
  }
}

async function whenReady(
  context: Context,
  productId: string,
  added: MediaNode,
): Promise<UploadedImage> {
  const id = numericIdOf(added.id);
  const notReady = (what: string): ShopifyError =>
    new ShopifyError('IMAGE_NOT_READY', `Image ${id} was added, but ${what}`);

  let current: MediaNode | undefined = added;
  for (let poll = 0; current?.status !== 'READY'; poll += 1) {
    if (!current) throw notReady('has since been removed from the product.');
    if (current.status === 'FAILED') {
      const reasons = current.mediaErrors.map(({ message }) => message).join('; ');
      throw notReady(`Shopify could not process it (${reasons}). Remove it, and check the file.`);
    }
    if (poll === MAX_POLLS) throw notReady('Shopify is still processing it. Do not send it again.');
    await context.clock.sleep(pollDelayMs(poll), context.signal);
    current = (await mediaOf(context, productId)).find((other) => other.id === added.id);
  }
  return { id, url: current.image?.url };
}
