import { type Api, type ApiResponse, type Verdict, valueAt } from '@shelfsync/connector-kit';
import { PAGING } from './lists.ts';
import { type Settings, siteOf } from './settings.ts';

const PERMALINKS =
  "Check the store's address, and that its permalinks are not set to Plain (Settings > Permalinks in WordPress).";

export function api(settings: Settings): Api {
  return {
    ...access(settings),
    fieldSelection: { param: '_fields' },
    classify: (response) => classify(response, settings),
    advice: {
      // With Plain permalinks, the API's address leads to the home page.
      200: PERMALINKS,
      403: "The key's user must be allowed to read products, as a shop manager is.",
      404: PERMALINKS,
    },
  };
}

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#authentication-over-https */
function access(settings: Settings): Pick<Api, 'baseUrl' | 'auth' | 'secrets'> {
  const { consumerKey, consumerSecret, queryStringAuth } = settings;
  const baseUrl = `${siteOf(settings)}/wp-json/wc/v3`;
  if (!queryStringAuth) {
    return { baseUrl, auth: { type: 'basic', username: consumerKey, password: consumerSecret } };
  }
  return {
    baseUrl: `${baseUrl}?consumer_key=${encodeURIComponent(consumerKey)}`,
    auth: { type: 'apiKey', in: 'query', name: 'consumer_secret', key: consumerSecret },
    secrets: [consumerKey],
  };
}

function classify({ status, document }: ApiResponse, settings: Settings): Verdict | undefined {
  const code = String(valueAt(document, 'code'));
  if (status === 401) return { advice: denialAdvice(code, settings) };
  // No other 400 may pass for the end of a list.
  const isPastEnd = code.endsWith('invalid_page_number');
  return status === PAGING.endStatus && !isPastEnd ? { kind: 'fatal' } : undefined;
}

/** An unknown key, a key over http and a dropped header all get the same answer as no key at all. */
function denialAdvice(code: string, settings: Settings): string {
  const keys = 'Check consumerKey and consumerSecret';
  if (code === 'woocommerce_rest_authentication_error') {
    return `${keys}, and that the key has read access.`;
  }
  const causes = [
    siteOf(settings).startsWith('http:')
      ? "WooCommerce ignores a key over plain http: use the store's https address."
      : 'WooCommerce ignores a key unless WordPress sees the call as https, also behind a proxy.',
    !settings.queryStringAuth &&
      'If the web server drops the Authorization header, set queryStringAuth: true.',
  ];
  return [`${keys}.`, ...causes.filter(Boolean)].join(' ');
}
