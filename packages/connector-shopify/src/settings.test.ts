import { expect, test } from 'vitest';
import { settings } from './settings.ts';

test.each([
  'my-shop',
  ' My-Shop.myshopify.com ',
  'https://my-shop.myshopify.com/admin/products',
  'https://admin.shopify.com/store/my-shop/products',
])('reads the shop from %j', (shop) => {
  expect(settings.parse({ shop, accessToken: 'token' }).shop).toBe('my-shop.myshopify.com');
});

test.each([
  [{ shop: 'www.example.com', accessToken: 'token' }, 'shop'],
  [{ shop: 'a.myshopify.com.example.com', accessToken: 'token' }, 'shop'],
  [{ shop: 'a' }, 'accessToken'],
  [{ shop: 'a', accessToken: ' ' }, 'accessToken'],
  [{ shop: 'a', accessToken: 'token', clientId: 'id' }, 'accessToken'],
  [{ shop: 'a', clientId: 'id' }, 'clientSecret'],
  [{ shop: 'a', clientSecret: 'secret' }, 'clientId'],
])('refuses %j, naming %s', (given, key) => {
  expect(settings.safeParse(given).error?.issues).toMatchObject([{ path: [key] }]);
});
