import { describe, expect, test } from 'vitest';
import { openStore } from './open-store.ts';

const products = Array.from({ length: 70 }, (_, index) => ({ id: String(index + 1) }));

/** How many products a call asks for, if it is for a page of them. */
function sizeOf({ url, body }) {
  if (body.includes('query Products(')) return JSON.parse(body).variables.first;
  const { pathname, searchParams } = new URL(url, 'http://store');
  return pathname.endsWith('/products')
    ? Number(searchParams.get('limit') ?? searchParams.get('per_page'))
    : 0;
}

describe.each(['shopify', 'bigcommerce', 'woocommerce'])('%s', (kind) => {
  test('a store that fails above 20 products a page is read whole', async () => {
    const { store, sync } = await openStore(kind, { products });
    store.onCall((call) => (sizeOf(call) > 20 ? { status: 504 } : undefined));
    expect(await sync()).toMatchObject({
      status: 'succeeded',
      counts: { seen: 70, created: 70 },
      warnings: [expect.stringContaining('pageSize')],
    });
  });

  test('pageSize is the most that is asked for', async () => {
    const { store, sync } = await openStore(kind, { products });
    expect(await sync({ pageSize: 20 })).toMatchObject({ counts: { created: 70 }, warnings: [] });
    expect(Math.max(...store.calls.map(sizeOf))).toBe(20);
  });
});
