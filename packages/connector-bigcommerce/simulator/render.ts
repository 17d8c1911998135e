import type { Image, Product, Variant } from '@shelfsync/testkit/simulators';
import { hasOptions } from '@shelfsync/testkit/simulators';
import { type Fields, idOfName, numericId } from './json.ts';

/** What a request's `include`, `include_fields` and `exclude_fields` ask for. */
export interface Selection {
  readonly include?: readonly string[];
  readonly includeFields?: readonly string[];
  readonly excludeFields?: readonly string[];
}

/** Fields that a real product always has, and that the catalogue has no word for. */
const FIXED_FIELDS: Fields = {
  type: 'physical',
  width: 0,
  depth: 0,
  height: 0,
  map_price: 0,
  tax_class_id: 0,
  product_tax_code: '',
  categories: [],
  option_set_display: 'right',
  inventory_warning_level: 0,
  reviews_rating_sum: 0,
  reviews_count: 0,
  total_sold: 0,
  fixed_cost_shipping_price: 0,
  is_free_shipping: false,
  is_featured: false,
  related_products: [-1],
  warranty: '',
  bin_picking_number: '',
  layout_file: '',
  mpn: '',
  gtin: '',
  date_last_imported: null,
  availability_description: '',
  gift_wrapping_options_type: 'any',
  gift_wrapping_options_list: [],
  sort_order: 0,
  condition: 'New',
  is_condition_shown: false,
  order_quantity_minimum: 0,
  order_quantity_maximum: 0,
  page_title: '',
  meta_keywords: [],
  meta_description: '',
  date_created: '2020-01-01T00:00:00+00:00',
  view_count: 0,
  preorder_release_date: null,
  preorder_message: '',
  is_preorder_only: false,
  is_price_hidden: false,
  price_hidden_label: '',
  open_graph_type: 'product',
  open_graph_title: '',
  open_graph_description: '',
  open_graph_use_meta_description: true,
  open_graph_use_product_name: true,
  open_graph_use_image: true,
};

export const SUB_RESOURCES: Readonly<Record<string, (product: Product) => unknown>> = {
  variants: (product) => product.variants.map((variant) => renderVariant(product, variant)),
  // Real lists come in no order, so these come in an unexpected one.
  images: (product) => product.images.map((image) => renderImage(product, image)).reverse(),
  primary_image: (product) => {
    const main = product.images.find((image) => image.main);
    return main ? renderImage(product, main) : null;
  },
  custom_fields: (product) => product.fields.map((field, index) => ({ id: index + 1, ...field })),
  options: renderOptions,
  modifiers: () => [],
  bulk_pricing_rules: () => [],
  channels: () => [1],
  parent_relations: () => [],
  reviews: () => [],
  videos: () => [],
};

/** A product as Catalog V3 gives it. An id past 2^53 is a bigint. */
export function renderProduct(product: Product, selection: Selection = {}): Fields {
  const { include = [], includeFields = [], excludeFields = [] } = selection;
  const all = ownFields(product);
  const rendered: Fields = { id: all.id };
  for (const name of includeFields.length > 0 ? includeFields : Object.keys(all)) {
    if (Object.hasOwn(all, name) && !excludeFields.includes(name)) rendered[name] = all[name];
  }
  for (const name of include) {
    rendered[name] = Object.hasOwn(all, name) ? all[name] : SUB_RESOURCES[name]?.(product);
  }
  return rendered;
}

function ownFields(product: Product): Fields {
  const base = hasOptions(product) ? undefined : product.variants[0];
  const price = base?.price ?? product.price;
  return {
    id: numericId(product.id),
    name: product.title,
    sku: product.sku,
    description: product.description,
    weight: base?.weight ?? product.weight,
    price: money(price),
    cost_price: money(base?.cost) ?? 0,
    retail_price: money(base?.compareAtPrice) ?? 0,
    sale_price: money(product.salePrice) ?? 0,
    calculated_price: money(product.salePrice) || money(price),
    brand_id: product.vendor === '' ? 0 : idOfName(product.vendor),
    option_set_id: base ? null : idOfName(product.id),
    inventory_level: product.variants.reduce((sum, variant) => sum + (variant.quantity ?? 0), 0),
    inventory_tracking: tracking(product),
    is_visible: product.status === 'active',
    availability: product.status === 'archived' ? 'disabled' : 'available',
    upc: base?.barcode ?? '',
    search_keywords: product.tags.join(', '),
    date_modified: timestamp(product.updatedAt),
    custom_url: { url: `/${product.handle}/`, is_customized: false },
    base_variant_id: base ? numericId(base.id) : null,
    ...FIXED_FIELDS,
    ...product.raw,
  };
}

function tracking(product: Product): string {
  if (product.variants.every((variant) => variant.quantity === null)) return 'none';
  return hasOptions(product) ? 'variant' : 'product';
}

/** A base variant mirrors its product. An option variant has null for what it inherits. */
export function renderVariant(product: Product, variant: Variant): Fields {
  const isBase = variant.options.length === 0;
  const unset = isBase ? 0 : null;
  const price = money(variant.price ?? product.price);
  const weight = variant.weight ?? product.weight;
  return {
    id: numericId(variant.id),
    product_id: numericId(product.id),
    sku: isBase ? product.sku : (variant.sku ?? ''),
    sku_id: isBase ? null : idOfName(variant.id),
    price: isBase ? price : money(variant.price),
    calculated_price: money(product.salePrice) || price,
    sale_price: isBase ? (money(product.salePrice) ?? 0) : null,
    retail_price: money(variant.compareAtPrice) ?? unset,
    map_price: unset,
    fixed_cost_shipping_price: unset,
    cost_price: money(variant.cost) ?? 0,
    weight: isBase ? weight : variant.weight,
    width: unset,
    height: unset,
    depth: unset,
    is_free_shipping: false,
    calculated_weight: weight,
    purchasing_disabled: variant.disabled ?? false,
    purchasing_disabled_message: '',
    image_url: '',
    upc: variant.barcode ?? '',
    mpn: '',
    gtin: '',
    inventory_level: variant.quantity ?? 0,
    inventory_warning_level: 0,
    bin_picking_number: '',
    option_values: variant.options.map(({ name, value }) => ({
      id: idOfName(value),
      label: value,
      option_id: idOfName(name),
      option_display_name: name,
    })),
    ...variant.raw,
  };
}

export function renderImage(product: Product, image: Image): Fields {
  return {
    id: numericId(image.id),
    product_id: numericId(product.id),
    is_thumbnail: image.main,
    sort_order: product.images.indexOf(image),
    description: image.alt ?? '',
    image_file: image.url?.replace(/^https?:\/\/[^/]+\//, '') ?? null,
    url_zoom: image.url,
    url_standard: image.url,
    url_thumbnail: image.url,
    url_tiny: image.url,
    date_modified: timestamp(product.updatedAt),
  };
}

function renderOptions(product: Product): Fields[] {
  const chosen = product.variants.flatMap((variant) => variant.options);
  return [...new Set(chosen.map(({ name }) => name))].map((name) => {
    const labels = chosen.filter((option) => option.name === name).map(({ value }) => value);
    return {
      id: idOfName(name),
      product_id: numericId(product.id),
      display_name: name,
      type: 'dropdown',
      config: [],
      option_values: [...new Set(labels)].map((label) => ({ id: idOfName(label), label })),
    };
  });
}

/** Text that is no number is served as it is, so that a test can make a bad record. */
function money(amount: string | null | undefined): number | string | null {
  if (amount === null || amount === undefined) return null;
  return /^-?\d+(\.\d+)?$/.test(amount) ? Number(amount) : amount;
}

function timestamp(ms: number): string {
  return `${new Date(ms).toISOString().slice(0, 19)}+00:00`;
}
