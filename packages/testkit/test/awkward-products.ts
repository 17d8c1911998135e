import type { ProductInput } from '@shelfsync/testkit/simulators';

function colour(value: string) {
  return [{ name: 'Colour', value }];
}

/** What merchants really type, by what is awkward about it. Every one of them must sync. */
export const AWKWARD = {
  blankSku: { id: '1', sku: '' },
  blankSkuAgain: { id: '2', sku: '   ' },
  repeatedSku: { id: '3', sku: 'TWIN' },
  repeatedSkuInLowerCase: { id: '4', sku: 'twin' },
  skuOver20: { id: '5', sku: 'LONGER-THAN-TWENTY-CHARACTERS' },
  skuOver255: { id: '6', sku: 'X'.repeat(300) },
  leadingZeros: { id: '7', sku: '000123', variants: [{ barcode: '0012345678905' }] },
  emoji: { id: '8', sku: 'MUG-☕', title: 'Mug ☕ for the 👩‍👩‍👧 family', tags: ['🎁'] },
  quotes: {
    id: '9',
    sku: `12" O'RING`,
    title: `12" o'ring \\ '); DROP TABLE item; --`,
    description: '<p class="a">Fits 12" &amp; up</p>',
  },
  nul: {
    id: '10',
    sku: 'NU\0L',
    title: 'Nu\0l',
    description: 'a\0b',
    fields: [{ name: 'note', value: 'c\0d' }],
  },
  nullWeight: { id: '11', sku: 'WEIGHTLESS', weight: null },
  negativeStock: { id: '12', sku: 'OVERSOLD', variants: [{ quantity: -7 }] },
  // Its 100th character takes two UTF-16 units, so a careless cut leaves half of it.
  longTitle: { id: '13', sku: 'LONG-TITLE', title: `${'t'.repeat(99)}🚲${'u'.repeat(150)}` },
  noGtin: { id: '14', sku: 'NO-GTIN', variants: [{ barcode: 'shelf 4, behind the kettles' }] },
  longTags: {
    id: '15',
    sku: 'TAGGED',
    tags: Array.from({ length: 40 }, (_, index) => `label-${index + 10}`),
    fields: [{ name: 'blank', value: '' }],
  },
  variantSkus: {
    id: '16',
    sku: 'SCARF',
    handle: 'scarf',
    variants: [
      { id: '9001', sku: 'SCARF-WINTER-BLUE', options: colour('Blue') },
      { id: '9002', sku: 'SCARF-WINTER-BLUSH', options: colour('Blush') },
      { id: '9003', sku: 'SCARF-RED', options: colour('Red') },
      { id: '9004', sku: 'SCARF-RED', options: colour('Ruby') },
      { id: '9005', sku: '', options: colour('Green') },
      { id: '9006', sku: null, options: colour('Grey') },
      { id: '9007', sku: '007', options: colour('n'.repeat(200)) },
    ],
  },
  // As floats, these two ids are one number.
  idPast2To53: { id: '9007199254740993', sku: 'HUGE-ODD', variants: [{ id: '9007199254740993' }] },
  idAt2To53: { id: '9007199254740992', sku: 'HUGE-EVEN', variants: [{ id: '9007199254740992' }] },
} satisfies Record<string, ProductInput>;

export const awkwardProducts: ProductInput[] = Object.values(AWKWARD);
