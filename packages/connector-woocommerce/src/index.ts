import { defineConnector } from '@shelfsync/connector-kit';
import { api } from './api.ts';
import { describe } from './describe.ts';
import { PRODUCTS } from './lists.ts';
import { mapping } from './mapping.ts';
import { orders } from './orders/index.ts';
import { changes, recheck, scan } from './products.ts';
import { type Settings, settings, siteOf } from './settings.ts';
import { VARIATIONS } from './variations.ts';
import { webhooks } from './webhooks.ts';

export default defineConnector<Settings>({
  name: 'woocommerce',
  settings,
  api,
  // Each call occupies one of the site's PHP workers, which its shoppers need too.
  parallelCalls: 4,
  mapping,
  // The store shuffles these for each answer.
  volatile: ['related_ids'],

  describe,
  scan,
  changes,
  recheck,
  streams: () => ({ orders }),
  webhooks,

  functions: () => [PRODUCTS, VARIATIONS],
  productUrl: (settings, id) =>
    `${siteOf(settings)}/wp-admin/post.php?post=${encodeURIComponent(id)}&action=edit`,
});
