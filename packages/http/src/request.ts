import { buildBody } from './body.ts';
import type { Body } from './encoded-body.ts';
import { HttpError, invalidRequest } from './errors.ts';
import type { ApiFunction, Inputs, Json, Method } from './function.ts';
import { BASIC_HEADERS, HeaderList } from './header-list.ts';
import { checkHeader, headerValue } from './header-values.ts';
import { type Address, encodeQueryPart } from './origin.ts';
import { isSecretName, type Secrets } from './secrets.ts';
import { fill, Missing, type Processors, Sources, textOf } from './sources.ts';
import { type BoundVariable, bindVariables } from './variables.ts';

/** A request that lacks only its credentials. It can be sent any number of times. */
export interface ApiRequest
  extends Required<Pick<ApiFunction, 'name' | 'idempotent' | 'expects' | 'allowStatus'>> {
  readonly method: Method;
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Body | undefined;
  readonly maxBytes?: number | undefined;
  readonly decodeLazily?: boolean | undefined;
}

interface RequestContext {
  readonly address: Address;
  /** The API's own. */
  readonly headers: Readonly<Record<string, string>> | undefined;
  readonly processors: Processors;
  readonly secrets: Secrets;
}

/** Builds the URL, then the headers, then the body, then the content headers. */
export async function buildRequest(
  fn: ApiFunction,
  inputs: Inputs,
  { address, headers: apiHeaders, processors, secrets }: RequestContext,
): Promise<ApiRequest> {
  const { name, method = 'GET', expects = 'document', allowStatus = [] } = fn;
  const sources = new Sources(inputs, processors);
  const variables = await bindVariables(fn.variables ?? [], sources);
  for (const { variable, name, text } of variables) {
    if (variable.secret ?? (variable.scope === 'header' && isSecretName(name))) secrets.add(text);
  }
  const inScope = (scope: string) => variables.filter(({ variable }) => variable.scope === scope);

  const url =
    inputs.url === undefined
      ? address.append(fillPath(fn.path, inScope('path'), sources))
      : address.resolve(inputs.url, 'the URL');
  if (inputs.url === undefined) addQuery(url, fn, inputs, inScope('query'));
  if (!fn.anonymous && !address.owns(url)) {
    const message = `the link to ${url.origin} was not followed: credentials go to ${address.base.origin} alone. If the API has moved, change baseUrl.`;
    throw new HttpError('UNSAFE_URL', message);
  }

  const accept = { Accept: expects === 'document' ? 'application/json' : '*/*' };
  const headers = new HeaderList(
    BASIC_HEADERS,
    accept,
    fn.anonymous ? {} : apiHeaders,
    fn.headers,
    inputs.headers,
  );
  for (const [key, value] of Object.entries(headers.toObject())) {
    checkHeader(key, value, `the header ${key}`);
  }
  for (const bound of inScope('header')) headers.set(bound.name, headerValue(bound));

  const contentHeaders = inScope('contentHeader');
  const ownType = contentHeaders.findLast((bound) => bound.name.toLowerCase() === 'content-type');
  const statedType = ownType ? headerValue(ownType) : headers.get('Content-Type');
  const body = await buildBody(fn, inputs, inScope('body'), statedType || undefined);
  if (body && (method === 'GET' || method === 'HEAD')) {
    throw invalidRequest(`a ${method} request has no body: give the function another method.`);
  }
  applyContentHeaders(headers, body, contentHeaders);

  const idempotent = fn.idempotent ?? (method !== 'POST' && method !== 'PATCH');
  return {
    name,
    method,
    url,
    headers: headers.toObject(),
    body,
    idempotent,
    expects,
    allowStatus,
    maxBytes: inputs.maxBytes,
    decodeLazily: inputs.decodeLazily,
  };
}

function fillPath(path: string, variables: readonly BoundVariable[], sources: Sources): string {
  const filled = fill(
    path,
    (name) => variables.findLast((bound) => bound.name === name)?.text ?? sources.placeholder(name),
  );
  if (filled instanceof Missing)
    throw invalidRequest(`the path ${path} needs a value, but ${filled.reason}.`);
  return filled.join((value) => {
    // No escaping keeps these from naming another resource than was meant.
    if (/^\.{0,2}$/.test(value))
      throw invalidRequest(`the path ${path} cannot take "${value}" as a value.`);
    return encodeURIComponent(value);
  });
}

/** A variable replaces a fixed parameter of its name, and the call's own query replaces both. */
function addQuery(
  url: URL,
  fn: ApiFunction,
  inputs: Inputs,
  variables: readonly BoundVariable[],
): void {
  const given = pairsOf(inputs.query);
  const varied = variables.map(({ name, text }) => [name, text] as const);
  const pairs = [pairsOf(fn.query), varied, given].reduce((earlier, later) => [
    ...earlier.filter(([name]) => !later.some(([other]) => other === name)),
    ...later,
  ]);
  const inPath = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !pairs.some(([name]) => new URLSearchParams(pair).has(name)));
  const added = pairs.map((pair) => pair.map(encodeQueryPart).join('='));
  url.search = [...inPath, ...added].join('&');
}

function pairsOf(query: ApiFunction['query'] = {}): (readonly [string, string])[] {
  return Object.entries(query)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => [name, ([value].flat() as Json[]).map(textOf).join(',')]);
}

function applyContentHeaders(
  headers: HeaderList,
  body: Body | undefined,
  variables: readonly BoundVariable[],
): void {
  if (!body) {
    for (const name of Object.keys(headers.toObject())) {
      if (/^content-/i.test(name)) headers.delete(name);
    }
    return;
  }

  headers.set('Content-Type', body.type);
  for (const bound of variables) {
    const value = headerValue(bound);
    if (value.trim() === '') headers.delete(bound.name);
    // The body has taken the stated type, and added its boundary if there was none.
    else headers.set(bound.name, bound.name.toLowerCase() === 'content-type' ? body.type : value);
  }
  const stated = headers.get('Content-Length') ?? String(body.length);
  if (stated !== String(body.length) || headers.get('Transfer-Encoding')) {
    throw invalidRequest(
      `the body has ${body.length} bytes: leave Content-Length and Transfer-Encoding to be set for you.`,
    );
  }
  headers.set('Content-Length', stated);
}
