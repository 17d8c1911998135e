import type { Company } from './company.ts';
import { type EntityStore, parseValue, Refusal } from './entity-store.ts';
import { Sales } from './sales.ts';
import type { Entity } from './schema.ts';

const MAX_OR_TERMS = 25;
const MAX_QUERY_LENGTH = 8099;
const TERM = /(\w+) eq ('(?:[^']|'')*'|[\w.-]+)(?: or |$)/gy;
const PATH = /^companies\(([\w-]+)\)\/(?:salesOrders\([\w-]+\)\/)?(\w+)(?:\(([\w-]+)\))?$/;

/** A call of its own, or one part of a batch. */
export interface Operation {
  readonly method: string;
  /** From the API's root. */
  readonly url: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, unknown>>;
  readonly body?: Entity | undefined;
}

export interface Result {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: unknown;
}

export interface Service {
  readonly companies: readonly Company[];
  /** Such as `v2.0`. */
  readonly api: string;
  /** The API's whole URL, for links. */
  readonly root: string;
  readonly pageSize: number;
}

export function errorResult({
  status,
  code,
  message,
}: Pick<Refusal, 'status' | 'code' | 'message'>): Result {
  const correlation = 'CorrelationId:  00000000-0000-4000-8000-000000000001.';
  return { status, body: { error: { code, message: `${message}  ${correlation}` } } };
}

export function perform(service: Service, operation: Operation): Result {
  try {
    return route(service, operation);
  } catch (error) {
    if (error instanceof Refusal) return errorResult(error);
    throw error;
  }
}

function route(service: Service, { method, url, headers, body = {} }: Operation): Result {
  const [path = '', search = ''] = url.split('?');
  if (search.length > MAX_QUERY_LENGTH) throw new Refusal('Unknown', 'The URL is too long.', 414);
  if (path === 'companies') {
    const value = service.companies.map(({ id, name }) => ({ id, name, displayName: name }));
    return { status: 200, body: { value } };
  }
  const [, companyId, name = '', id] = PATH.exec(path) ?? [];
  const company = service.companies.find((it) => it.id === companyId);
  const store =
    service.api === 'v2.0'
      ? Object.values(company?.sets ?? {}).find((it) => it.name === name)
      : company?.pages.get(`${service.api}/${name}`);
  const entity = store?.get(id);
  if (!company || !store || (id && !entity)) {
    throw new Refusal(
      'BadRequest_ResourceNotFound',
      `Resource not found for the segment '${name}'.`,
      404,
    );
  }

  if (method === 'GET') {
    return {
      status: 200,
      body: entity ?? list(service, company, store, path, new URLSearchParams(search)),
    };
  }
  if (method !== 'DELETE' && !String(headers['content-type']).startsWith('application/json')) {
    throw new Refusal('BadRequest', 'Invalid Request Body');
  }
  if (!entity) return { status: 201, body: create(company, store, body) };

  const etag = headers['if-match'];
  if (!etag)
    throw new Refusal(
      'BadRequest_InvalidToken',
      'Could not validate the client concurrency token.',
    );
  if (etag !== '*' && etag !== entity['@odata.etag']) {
    throw new Refusal('Request_EntityChanged', 'Another user has already changed the record.', 409);
  }
  if (method === 'PATCH')
    return { status: 200, body: update(company, store, entity, store.parse(body)) };
  if (name === 'salesOrders') new Sales(company).removeOrder(entity);
  else store.remove(id);
  return { status: 204 };
}

/** Outside a snapshot, an order whose line fails stays behind: the worse of what the API may do. */
function create(company: Company, store: EntityStore, body: Entity): Entity {
  if (store.name === 'salesOrders') return new Sales(company).createOrder(body);
  const values = store.parse(body);
  if (store.name === 'items') return company.createItem(values);
  return store.name === 'itemVariants' ? company.createVariant(values) : store.add(values);
}

function update(company: Company, store: EntityStore, entity: Entity, change: Entity): Entity {
  if (store.name === 'items') return company.updateItem(entity, change);
  if (store.name === 'salesOrderLines') return new Sales(company).updateLine(entity, change);
  return store.update(entity.id, change);
}

function list(
  service: Service,
  company: Company,
  store: EntityStore,
  path: string,
  query: URLSearchParams,
): Entity {
  for (const name of query.get('$select')?.split(',') ?? []) store.property(name);
  const filter = query.get('$filter');
  const all = (filter ? matching(store, filter) : store.all).slice(
    0,
    Number(query.get('$top') ?? Infinity),
  );
  const from = Number(query.get('$skiptoken'));
  const to = from + service.pageSize;
  const sales = query.get('$expand') === 'salesOrderLines' && new Sales(company);
  const value = all
    .slice(from, to)
    .map((it) => (sales ? { ...it, salesOrderLines: sales.linesOf(it) } : it));
  // A full page has a link even when nothing follows.
  if (value.length < service.pageSize) return { value };
  query.set('aid', 'FIN');
  query.set('$skiptoken', String(to));
  return { value, '@odata.nextLink': `${service.root}/${path}?${query}` };
}

function matching(store: EntityStore, filter: string): Entity[] {
  const terms = [...filter.matchAll(TERM)];
  if (terms.map(([whole]) => whole).join('') !== filter) {
    throw new Refusal('BadRequest_NotFound', 'Bad Request - Error in query syntax');
  }
  if (terms.length > MAX_OR_TERMS)
    throw new Refusal('Unknown', "The node count limit of '100' has been exceeded.");
  if (new Set(terms.map(([, name]) => name)).size > 1) {
    throw new Refusal(
      'BadRequest_MethodNotImplemented',
      "The 'OR' operator is not supported on distinct fields.",
      501,
    );
  }
  const found = terms.flatMap(([, name = '', literal = '']) => {
    const value = literal.startsWith("'")
      ? literal.slice(1, -1).replaceAll("''", "'")
      : JSON.parse(literal);
    return store.where(
      name,
      parseValue(store.property(name), value, 'Application_FilterErrorException'),
    );
  });
  return [...new Set(found)];
}
