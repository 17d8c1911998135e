// BigCommerce's products as rows, written by hand. It gives the rows that the connector's mapping gives.

interface Variant {
  id: number;
  sku: string;
  gtin: string;
  upc: string;
  price: number | null;
  calculated_price: number;
  retail_price: number | null;
  cost_price: number | null;
  purchasing_disabled: boolean;
  calculated_weight: number;
  inventory_level: number;
  option_values: { option_display_name: string; label: string }[];
}

export interface Product {
  id: number;
  sku: string;
  name: string;
  description: string;
  brand_id: number;
  price: number;
  cost_price: number;
  retail_price: number;
  weight: number;
  gtin: string;
  upc: string;
  is_visible: boolean;
  availability: string;
  search_keywords: string;
  inventory_tracking: string;
  inventory_level: number;
  date_modified: string;
  images: { is_thumbnail: boolean; sort_order: number; url_zoom: string; description: string }[];
  custom_fields: { name: string; value: string }[];
  variants: Variant[];
}

export interface Shop {
  readonly connection: string;
  readonly currency: string;
  readonly pricesIncludeTax: boolean;
  readonly brands: ReadonlyMap<number, string>;
}

export function mapProducts(products: readonly Product[], shop: Shop) {
  return {
    item: products.map(item),
    item_extension: products.map((product) => itemExtension(product, shop)),
    item_variant: products.flatMap((product) =>
      product.variants.filter(hasOptions).map((variant) => itemVariant(product, variant)),
    ),
    item_variant_extension: products.flatMap((product) =>
      product.variants.map((variant) => variantExtension(product, variant, shop)),
    ),
  };
}

function item(product: Product) {
  return {
    no: code(product.sku),
    description: product.name,
    unit_price: product.price,
    unit_cost: product.cost_price || null,
    gross_weight: product.weight,
    gtin: product.gtin || product.upc || null,
    sales_blocked: !product.is_visible || product.availability === 'disabled',
  };
}

function itemExtension(product: Product, { connection, currency, pricesIncludeTax, brands }: Shop) {
  const images = product.images.toSorted(
    (a, b) => Number(b.is_thumbnail) - Number(a.is_thumbnail) || a.sort_order - b.sort_order,
  );
  return {
    connection,
    external_id: String(product.id),
    item_no: code(product.sku),
    sku: product.sku,
    title: product.name,
    external_price: Math.min(...product.variants.map((variant) => variant.calculated_price)),
    currency,
    prices_include_tax: pricesIncludeTax,
    status: product.is_visible ? product.availability.replace('available', 'active') : 'hidden',
    sync_status: 'synced',
    external_updated_at: new Date(product.date_modified).toISOString(),
    attributes: {
      description: product.description,
      vendor: brands.get(product.brand_id) ?? null,
      tags: product.search_keywords
        .split(',')
        .map((tag) => tag.trim())
        .filter(Boolean),
      images: images.map((image) => ({ url: image.url_zoom, alt: image.description })),
      custom_fields: Object.fromEntries(product.custom_fields.map((it) => [it.name, it.value])),
      barcode: product.gtin || product.upc || null,
      inventory_tracking: product.inventory_tracking,
    },
  };
}

function itemVariant(product: Product, variant: Variant) {
  return {
    item_no: code(product.sku),
    code: code(variant.sku),
    description: variant.option_values.map(({ label }) => label).join(' / '),
    blocked: variant.purchasing_disabled,
  };
}

function variantExtension(product: Product, variant: Variant, { connection }: Shop) {
  const regularPrice = variant.price ?? product.price;
  const isTracked = product.inventory_tracking !== 'none';
  const level = (product.inventory_tracking === 'product' ? product : variant).inventory_level;
  const beforeSale = regularPrice > variant.calculated_price ? regularPrice : null;
  return {
    connection,
    external_id: String(variant.id),
    item_no: code(product.sku),
    variant_code: hasOptions(variant) ? code(variant.sku) : null,
    sku: variant.sku,
    barcode: variant.gtin || variant.upc || null,
    price: variant.calculated_price,
    compare_at_price: (variant.retail_price ?? product.retail_price) || beforeSale,
    cost: variant.cost_price || product.cost_price || null,
    inventory_quantity: isTracked ? level : null,
    in_stock: !isTracked || level > 0,
    purchasable: !variant.purchasing_disabled,
    weight: variant.calculated_weight,
    options: Object.fromEntries(
      variant.option_values.map((option) => [option.option_display_name, option.label]),
    ),
    sync_status: 'synced',
  };
}

function hasOptions(variant: Variant): boolean {
  return variant.option_values.length > 0;
}

function code(sku: string): string {
  return sku.trim().toUpperCase();
}
