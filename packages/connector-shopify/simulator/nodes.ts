import type { Image, Product, Variant } from '@shelfsync/testkit/simulators';
import { hasOptions } from '@shelfsync/testkit/simulators';
import { GraphQLError } from 'graphql';
import { connection, type PageArguments } from './connection.ts';
import type { ShopifyOptions } from './options.ts';
import type { SearchWarning } from './search.ts';

/** What resolvers know of the call that they answer. */
export interface Request {
  readonly options: ShopifyOptions;
  /** In a bulk operation `first` is ignored. */
  readonly inBulk: boolean;
  /** Where signed URLs point. */
  readonly storageOrigin: string;
  /** Why an uploaded image could not be processed, by its id. */
  readonly mediaErrors: ReadonlyMap<string, string>;
  readonly warnings: SearchWarning[];
}

export const DEFAULT_SCOPES = [
  'read_products',
  'read_inventory',
  'write_products',
  'read_locations',
  'read_orders',
];

const OPENED_AT = Date.UTC(2020, 0, 1);
const WEIGHT_UNITS = { kg: 'KILOGRAMS', g: 'GRAMS', lb: 'POUNDS', oz: 'OUNCES' };
const DEFAULT_OPTIONS = [{ name: 'Title', value: 'Default Title' }];

export function gid(type: string, id: string | number): string {
  return `gid://shopify/${type}/${id}`;
}

/** The digits of a global id, or nothing if it is of another type. */
export function idOf(type: string, globalId: string): string {
  const prefix = gid(type, '');
  return globalId.startsWith(prefix) ? globalId.slice(prefix.length) : '';
}

/** An inventory item's id is not its variant's. Here it is that with a digit in front. */
export function itemIdOf(variantId: string): string {
  return `4${variantId}`;
}

export function timestamp(ms: number): string {
  return `${new Date(ms).toISOString().slice(0, 19)}Z`;
}

export function hasScope({ options }: Request, scope: string): boolean {
  return (options.scopes ?? DEFAULT_SCOPES).includes(scope);
}

export function requireScope(request: Request, scope: string, field: string): void {
  if (hasScope(request, scope)) return;
  const requiredAccess = `\`${scope}\` access scope.`;
  throw new GraphQLError(`Access denied for ${field} field. Required access: ${requiredAccess}`, {
    extensions: { code: 'ACCESS_DENIED', requiredAccess },
  });
}

export function productNode(product: Product): object {
  const featured = product.images.find((image) => image.main);
  return {
    __typename: 'Product',
    id: gid('Product', product.id),
    handle: product.handle,
    title: product.title,
    descriptionHtml: product.description,
    vendor: product.vendor,
    productType: '',
    tags: product.tags,
    status: product.status.toUpperCase(),
    updatedAt: timestamp(product.updatedAt),
    createdAt: timestamp(OPENED_AT),
    collections(page: PageArguments, request: Request) {
      // One for each tag, as automated collections are often set up.
      const rows = product.tags.map((title, index) => ({ id: String(index + 1), title }));
      return connection(rows, page, request, (row) => ({ ...row, id: gid('Collection', row.id) }));
    },
    hasOnlyDefaultVariant: !hasOptions(product),
    featuredMedia: featured && mediaNode(featured),
    variants(page: PageArguments, request: Request) {
      const rows = variantRows(product);
      const byPosition = page.sortKey === 'POSITION';
      return connection(rows, page, request, variantNode, (row) => (byPosition ? row.position : 0));
    },
    media(page: PageArguments, request: Request) {
      const byPosition = page.sortKey === 'POSITION';
      const position = (image: Image): number => (image.main ? -1 : product.images.indexOf(image));
      return connection(
        product.images,
        page,
        request,
        mediaNode,
        byPosition ? position : undefined,
      );
    },
    metafields(page: PageArguments, request: Request) {
      const rows = product.fields.map((field, index) => ({
        ...field,
        id: `${product.id}${String(index).padStart(4, '0')}`,
      }));
      return connection(rows, page, request, metafieldNode);
    },
  };
}

export interface VariantRow {
  readonly id: string;
  readonly position: number;
  readonly variant: Variant;
  readonly product: Product;
}

export function variantRows(product: Product): VariantRow[] {
  return product.variants.map((variant, index) => ({
    id: variant.id,
    position: index + 1,
    variant,
    product,
  }));
}

export function variantNode({ id, position, variant, product }: VariantRow): object {
  const selectedOptions = variant.options.length > 0 ? variant.options : DEFAULT_OPTIONS;
  const weight = variant.weight ?? product.weight;
  // A simulated variant has each of its options as a metafield too.
  const fields = () => variant.options.map((option, index) => ({ ...option, id: `${id}${index}` }));
  return {
    __typename: 'ProductVariant',
    id: gid('ProductVariant', id),
    title: selectedOptions.map(({ value }) => value).join(' / '),
    sku: variant.sku,
    barcode: variant.barcode,
    position,
    price: variant.price ?? product.salePrice ?? product.price,
    compareAtPrice: variant.compareAtPrice,
    // The count of an item that is not tracked still falls with each sale.
    inventoryQuantity: variant.quantity ?? -2,
    availableForSale: variant.quantity === null || variant.quantity > 0,
    updatedAt: () => timestamp(variant.updatedAt),
    selectedOptions,
    product: () => productNode(product),
    metafield({ namespace, key }: { namespace?: string; key: string }) {
      const found = fields().find(({ name }) => namespace === 'custom' && name === key);
      return found && metafieldNode(found);
    },
    metafields: (page: PageArguments, request: Request) =>
      connection(fields(), page, request, metafieldNode),
    inventoryItem(_: unknown, request: Request) {
      requireScope(request, 'read_inventory', 'inventoryItem');
      const { currency = 'USD', weightUnit = 'kg' } = request.options;
      return {
        id: gid('InventoryItem', itemIdOf(id)),
        harmonizedSystemCode: weight === null ? null : '691200',
        tracked: variant.quantity !== null,
        unitCost: variant.cost === null ? null : { amount: variant.cost, currencyCode: currency },
        measurement: {
          weight: weight === null ? null : { value: weight, unit: WEIGHT_UNITS[weightUnit] },
        },
      };
    },
  };
}

function mediaNode({ id, url, alt }: Image): object {
  return {
    __typename: 'MediaImage',
    id: gid('MediaImage', id),
    alt,
    mediaContentType: 'IMAGE',
    status(_: unknown, { mediaErrors }: Request) {
      if (url !== null) return 'READY';
      return mediaErrors.has(id) ? 'FAILED' : 'PROCESSING';
    },
    mediaErrors: (_: unknown, { mediaErrors }: Request) =>
      mediaErrors.has(id) ? [{ message: mediaErrors.get(id) }] : [],
    image: url === null ? null : { url },
  };
}

function metafieldNode({ id, name, value }: { id: string; name: string; value: string }): object {
  const type = 'single_line_text_field';
  return { id: gid('Metafield', id), namespace: 'custom', key: name, type, value };
}
