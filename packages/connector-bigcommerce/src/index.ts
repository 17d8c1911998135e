import { defineConnector } from '@shelfsync/connector-kit';
import { api } from './api.ts';
import { describe } from './describe.ts';
import { mapping } from './mapping.ts';
import { orders } from './orders/index.ts';
import { changes, recheck, scan } from './products.ts';
import { settings } from './settings.ts';
import { stock } from './stock/index.ts';
import { imageLimits, uploadImage } from './upload-image.ts';
import { webhooks } from './webhooks.ts';

export const bigcommerce = defineConnector({
  name: 'bigcommerce',
  settings,
  api,
  parallelCalls: 12,
  mapping,
  describe,
  scan,
  changes,
  recheck,
  streams: () => ({ stock, orders }),
  webhooks,
  productUrl: ({ storeHash }, id) =>
    `https://store-${storeHash}.mybigcommerce.com/manage/products/edit/${encodeURIComponent(id)}`,
  imageLimits,
  uploadImage,
});
