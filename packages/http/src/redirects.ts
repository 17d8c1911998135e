import type { Credentials } from './auth.ts';
import { messageOf } from './errors.ts';
import { Failure, networkFailure } from './failure.ts';
import { BASIC_HEADERS, HeaderList } from './header-list.ts';
import { type Address, withoutParameter, withParameter } from './origin.ts';
import type { ApiRequest } from './request.ts';
import type { Incoming } from './transport.ts';

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface FinalResponse extends Incoming {
  /** Where the answer came from, without credentials. */
  readonly url: URL;
  /** It went on to another origin, and so without credentials. */
  readonly leftOrigin: boolean;
  /** A 303 said that the call was carried out, and this is only its result. */
  readonly wasProcessed: boolean;
}

/** The request with credentials, which are added last and so replace anything of their name. */
export function authorize(request: ApiRequest, { headers, query }: Credentials): ApiRequest {
  const url =
    query && withParameter(withoutParameter(request.url, query.name), query.name, query.value);
  return {
    ...request,
    url: url ?? request.url,
    headers: new HeaderList(request.headers, headers).toObject(),
  };
}

/** Sends a request and follows its redirects. Credentials go to the first origin alone. */
export async function follow(
  first: ApiRequest,
  credentials: Credentials,
  address: Address,
  send: (request: ApiRequest) => Promise<Incoming>,
): Promise<FinalResponse> {
  let request = first;
  let leftOrigin = false;
  for (let hops = 0; ; hops++) {
    const wasProcessed = request.method !== first.method;
    const incoming = await send(leftOrigin ? request : authorize(request, credentials)).catch(
      (error: unknown) => {
        const failure = networkFailure(error);
        throw wasProcessed ? failure.with({ hadNoEffect: false }) : failure;
      },
    );
    const { status, headers } = incoming;
    if (!REDIRECTS.has(status) || headers.location === undefined) {
      return { ...incoming, url: request.url, leftOrigin, wasProcessed };
    }
    incoming.body.destroy();
    if (hops === MAX_REDIRECTS) throw refusal(status, `more than ${MAX_REDIRECTS} times`);

    let url = target(headers.location, status, request.url, address);
    // A server that copies the query into Location would pass an API key on.
    if (credentials.query) url = withoutParameter(url, credentials.query.name);
    leftOrigin ||= url.origin !== first.url.origin;
    request = redirected(request, status, url, leftOrigin);
  }
}

function target(location: string, status: number, from: URL, address: Address): URL {
  try {
    return address.resolve(location, 'the target', from);
  } catch (error) {
    throw refusal(status, `but ${messageOf(error)}`);
  }
}

function redirected(
  request: ApiRequest,
  status: number,
  url: URL,
  leftOrigin: boolean,
): ApiRequest {
  const reads = request.method === 'GET' || request.method === 'HEAD';
  if (!reads && status !== 303) {
    // Browsers would turn a 301 or 302 into a GET, which succeeds and does nothing.
    if (leftOrigin || status < 303) {
      throw refusal(
        status,
        `to ${url.origin}${url.pathname}, where a ${request.method} is not sent on`,
      );
    }
    return { ...request, url };
  }
  // Any header may hold a secret, so another origin gets only the basic ones.
  const accept = new HeaderList(request.headers).get('Accept') ?? '*/*';
  const headers = leftOrigin
    ? { ...BASIC_HEADERS, Accept: accept }
    : Object.fromEntries(
        Object.entries(request.headers).filter(([name]) => !/^content-/i.test(name)),
      );
  return { ...request, method: reads ? request.method : 'GET', url, headers, body: undefined };
}

function refusal(status: number, how: string): Failure {
  const advice = "Check the connection's address and the function's path.";
  return new Failure(`was redirected ${how}`, {
    kind: 'fatal',
    code: 'UNSAFE_URL',
    status,
    advice,
  });
}
