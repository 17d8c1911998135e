import { type Random, seededRandom } from './random.ts';
import type { ProductInput, Variant, VariantInput } from './store.ts';

type Options = Variant['options'];

interface Kind {
  readonly name: string;
  readonly code: string;
  readonly tag: string;
  readonly material: string;
  readonly price: number;
  readonly weight: number;
  readonly options: readonly Options[];
}

function choices(name: string, ...values: string[]): Options[] {
  return values.map((value) => [{ name, value }]);
}

function crossed(first: Options[], second: Options[]): Options[] {
  return first.flatMap((a) => second.map((b) => [...a, ...b]));
}

const SIZES = choices('Size', 'S', 'M', 'L', 'XL');
const COLOURS = choices('Colour', 'Moss', 'Rust', 'Slate');
const VOLUMES = choices('Volume', '18 L', '28 L', '40 L');
const BOTH = crossed(choices('Colour', 'Moss', 'Navy'), choices('Size', 'S', 'M', 'L'));
const NONE: Options[] = [[]];

const KINDS: readonly Kind[] = (
  [
    ['Rain Jacket', 'JKT', 'Clothing', 'Recycled nylon', 149, 0.42, BOTH],
    ['Merino Tee', 'TEE', 'Clothing', 'Merino wool', 55, 0.16, BOTH],
    ['Fleece', 'FLC', 'Clothing', 'Recycled polyester', 89, 0.38, SIZES],
    ['Trail Socks', 'SCK', 'Clothing', 'Merino wool', 18, 0.07, SIZES],
    ['Daypack', 'PCK', 'Bags', 'Waxed canvas', 95, 0.85, VOLUMES],
    ['Beanie', 'HAT', 'Clothing', 'Lambswool', 26, 0.09, COLOURS],
    ['Camp Mug', 'MUG', 'Kitchen', 'Enamelled steel', 14, 0.18, NONE],
    ['Lantern', 'LMP', 'Lighting', 'Aluminium', 42, 0.31, NONE],
    ['Kettle', 'KTL', 'Kitchen', 'Stainless steel', 36, 0.46, NONE],
    ['Compass', 'CMP', 'Navigation', 'Brass', 29, 0.06, NONE],
  ] as const
).map(([name, code, tag, material, price, weight, options]) => ({
  name,
  code,
  tag,
  material,
  price,
  weight,
  options,
}));

const RANGES = ['Alder', 'Basalt', 'Cairn', 'Fjord', 'Heath', 'Juniper', 'Larch', 'Tarn', 'Tundra'];
const VENDORS = ['Example Outfitters', 'Sample & Co', 'Mock Mountain', 'Demo Goods'];
const USES = ['long days out', 'wet mornings', 'the walk to work', 'cold camps', 'light packing'];

const FIRST_UPDATE = Date.UTC(2025, 0, 1);
const SECONDS_IN_A_YEAR = 365 * 24 * 60 * 60;

/**
 * The products of a simulated outdoor shop, three variants each on average, last changed in 2025.
 * Their SKUs are unique, and differ from seed to seed, so two stores share none by accident.
 */
export function* simulatedProducts(count: number, seed = 1): Generator<ProductInput> {
  const random = seededRandom(seed);
  for (let index = 1; index <= count; index += 1) {
    yield simulatedProduct(random, `${seed}-${String(index).padStart(3, '0')}`);
  }
}

function simulatedProduct(random: Random, serial: string): ProductInput {
  const kind = random.pick(KINDS);
  const title = `${random.pick(RANGES)} ${kind.name}`;
  const handle = `${title}-${serial}`.toLowerCase().replaceAll(' ', '-');
  const sku = `${kind.code}-${serial}`;
  const price = Math.round((kind.price * random.integer(80, 130)) / 100);
  return {
    title,
    handle,
    sku,
    description: `<p>${kind.material}, made for ${random.pick(USES)}. A simulated product.</p>`,
    vendor: random.pick(VENDORS),
    tags: [kind.tag, 'Simulated'],
    status: random.chance(0.05) ? 'draft' : 'active',
    price: `${price}.00`,
    weight: kind.weight,
    images: ['front', 'back'].slice(0, random.integer(1, 2)).map((side) => ({
      url: `https://images.example.com/${handle}-${side}.jpg`,
      alt: `${title}, ${side}`,
    })),
    fields: [{ name: 'material', value: kind.material }],
    variants: kind.options.map((options) => simulatedVariant(random, sku, price, options)),
    updatedAt: FIRST_UPDATE + random.integer(0, SECONDS_IN_A_YEAR - 1) * 1000,
  };
}

function simulatedVariant(
  random: Random,
  sku: string,
  price: number,
  options: Options,
): VariantInput {
  const codes = options.map(({ value }) => value.replace(' ', '').toUpperCase());
  return {
    sku: [sku, ...codes].join('-'),
    barcode: inStoreBarcode(random),
    price: codes.includes('XL') || codes.includes('40L') ? `${price + 5}.00` : null,
    compareAtPrice: random.chance(0.15) ? `${Math.round(price * 1.25) + 5}.00` : null,
    cost: (price * 0.45).toFixed(2),
    quantity: random.integer(0, 60),
    options,
  };
}

/** A valid EAN-13 from the range that GS1 keeps for use inside one company. */
function inStoreBarcode(random: Random): string {
  const digits = `200${random.integer(100_000_000, 999_999_999)}`;
  let sum = 0;
  for (let index = 0; index < digits.length; index += 1) {
    sum += Number(digits[index]) * (index % 2 === 0 ? 1 : 3);
  }
  return `${digits}${(10 - (sum % 10)) % 10}`;
}
