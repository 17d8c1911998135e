import { type Api, type Auth, type Json, valueAt } from '@shelfsync/connector-kit';
import { type Settings, serverOf } from './settings.ts';

const ONLINE = 'https://api.businesscentral.dynamics.com';
const SIGN_IN = 'https://login.microsoftonline.com';

export const ADVICE: Readonly<Record<number, string>> = {
  401: 'Check that the app has API.ReadWrite.All with consent, and is enabled under Microsoft Entra Applications in Business Central.',
  403: 'Give the app a permission set for this under Microsoft Entra Applications in Business Central.',
  404: "Check the environment's name, and that any custom API page is published.",
  405: 'On-premises, turn on API services for the server instance.',
};

// https://learn.microsoft.com/dynamics365/business-central/dev-itpro/api-reference/v2.0/endpoints-apis-for-dynamics
export function api(settings: Settings): Api {
  return {
    baseUrl: rootOf(settings),
    auth: authOf(settings),
    // Errors come in this language.
    headers: { 'Accept-Language': 'en-US' },
    rateLimit: { calls: 6000, perMs: 5 * 60_000 },
    advice: ADVICE,
    classify({ status, document }) {
      if (status < 400) return undefined;
      const { code, message } = errorIn(document);
      return { message, kind: isDeadlock(status, code) ? 'transient' : undefined };
    },
  };
}

/** Each API, the standard `v2.0` and any custom one, is a path below this. */
function rootOf(settings: Settings): string {
  const { tenant = '', environment, serverTenant } = settings;
  const server = serverOf(settings);
  if (!server) {
    return `${ONLINE}/v2.0/${encodeURIComponent(tenant)}/${encodeURIComponent(environment)}/api`;
  }
  server.pathname = `${server.pathname.replace(/\/$/, '')}/api`;
  if (serverTenant) server.searchParams.set('tenant', serverTenant);
  return server.href;
}

function authOf(settings: Settings): Auth {
  const { username, accessKey, tenant = '', clientId = '', clientSecret = '', baseUrl } = settings;
  if (username && accessKey) return { type: 'basic', username, password: accessKey };
  return {
    type: 'oauth2',
    tokenUrl: `${baseUrl ? '' : SIGN_IN}/${encodeURIComponent(tenant)}/oauth2/v2.0/token`,
    clientId,
    clientSecret,
    scope: settings.scope ?? `${ONLINE}/.default`,
    advice:
      "Check tenant, clientId and clientSecret. The secret is the value, not the secret's id.",
  };
}

/** A stale ETag is a 409 too, but has a code of its own. */
export function isDeadlock(status: number, code: string): boolean {
  return (status === 409 || status === 400) && code === 'Internal_ServerError';
}

/** The correlation id is left out: it differs each time, and the call's message still has it. */
export function errorIn(body: Json | undefined): { code: string; message: string | undefined } {
  const [code, message] = [valueAt(body, 'error/code'), valueAt(body, 'error/message')];
  return {
    code: typeof code === 'string' ? code : '',
    message: typeof message === 'string' ? message.split('CorrelationId:')[0]?.trim() : undefined,
  };
}
