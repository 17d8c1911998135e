import { byIds, defineConnector, valueAt } from '@shelfsync/connector-kit';
import { describe } from './describe.ts';
import { mapping } from './mapping.ts';
import { PAGING, PRODUCTS, products, VARIATIONS } from './products.ts';
import { settings, siteOf } from './settings.ts';

export default defineConnector({
  name: 'woocommerce',
  settings,
  api: (settings) => ({
    baseUrl: `${siteOf(settings)}/wp-json/wc/v3`,
    // https://woocommerce.github.io/woocommerce-rest-api-docs/#authentication-over-https
    auth: { type: 'basic', username: settings.consumerKey, password: settings.consumerSecret },
    fieldSelection: { param: '_fields' },
    classify({ status, document }) {
      // No other 400 may pass for the end of a list.
      const isPastEnd = /invalid_page_number$/.test(String(valueAt(document, 'code')));
      return status === PAGING.endStatus && !isPastEnd ? { kind: 'fatal' } : undefined;
    },
    advice: {
      401: 'Check consumerKey and consumerSecret, and that the web server passes the Authorization header on.',
      403: "The key's user must be allowed to read products, as a shop manager is.",
      404: "Check the store's address, and that its permalinks are not set to Plain.",
    },
  }),
  mapping,
  // The store shuffles these for each answer.
  volatile: ['related_ids'],

  describe,
  scan: (context) => products(context),
  changes(context, since) {
    // The filter leaves out its own second. It gets no "Z", since a time with a zone is moved to
    // the site's zone before it is compared with GMT.
    const after = new Date(Date.parse(since) - 1000).toISOString().replace(/\.\d+Z$/, '');
    return products(context, { modified_after: after, dates_are_gmt: true });
  },
  recheck: (context, ids) => byIds(ids, PAGING.size, (include) => products(context, { include })),

  functions: () => [PRODUCTS, VARIATIONS],
  productUrl: (settings, id) =>
    `${siteOf(settings)}/wp-admin/post.php?post=${encodeURIComponent(id)}&action=edit`,
});
