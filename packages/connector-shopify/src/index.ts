import { defineConnector } from '@shelfsync/connector-kit';
import { api } from './api.ts';
import { changes } from './changes.ts';
import { describe } from './describe.ts';
import { mapping } from './mapping.ts';
import { orders } from './orders/index.ts';
import { followingMapping } from './product-reader.ts';
import { recheck, scan } from './scan.ts';
import { settings } from './settings.ts';
import { stock } from './stock/index.ts';
import { imageLimits, uploadImage } from './upload-image.ts';
import { webhooks } from './webhooks/index.ts';

export const shopify = defineConnector({
  name: 'shopify',
  settings,
  api,
  parallelCalls: 4,
  mapping,
  volatile: ['throttleStatus', 'bulkOperation.id', 'bulkOperation.url'],
  describe,
  scan: followingMapping(scan),
  changes: followingMapping(changes),
  recheck: followingMapping(recheck),
  streams: () => ({ stock, orders }),
  webhooks,
  productUrl: ({ shop }, id) => `https://${shop}/admin/products/${encodeURIComponent(id)}`,
  imageLimits,
  uploadImage,
});
