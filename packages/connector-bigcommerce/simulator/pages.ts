import type { Product } from '@shelfsync/testkit/simulators';
import { ApiError, type Fields, jsonText } from './json.ts';
import { renderProduct, type Selection, SUB_RESOURCES } from './render.ts';

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 250;
const LIMIT_WITH_OPTIONS = 10;

/** Ways in which a real store's pages have misled their readers. */
export interface PageQuirks {
  /** Serves at most so many products a page, and does not say so. */
  readonly pageCap?: number;
  /** Every page of products claims to be the only one. */
  readonly falseTotals?: boolean;
}

/** The body of one page of `GET /v3/catalog/products`, from the products that match its filters. */
export function renderProductPage(
  products: readonly Product[],
  query: URLSearchParams,
  { pageCap = MAX_LIMIT, falseTotals = false }: PageQuirks = {},
): string {
  const selection = selectionOf(query);
  const withOptions = selection.include.some((name) => name === 'options' || name === 'modifiers');
  const { rows, page, limit } = cut(products, query, withOptions ? LIMIT_WITH_OPTIONS : pageCap);
  const total = falseTotals ? rows.length : products.length;
  return jsonText({
    data: rows.map((product) => renderProduct(product, selection)),
    meta: { pagination: { ...pagination(query, rows, total, page, limit), too_many: falseTotals } },
  });
}

/** The body of one page of any other list. */
export function renderList<Row>(
  all: readonly Row[],
  query: URLSearchParams,
  render: (row: Row) => Fields,
  maxLimit = MAX_LIMIT,
): string {
  const { rows, page, limit } = cut(all, query, maxLimit);
  const meta = { pagination: pagination(query, rows, all.length, page, limit) };
  return jsonText({ data: rows.map(render), meta });
}

export function selectionOf(query: URLSearchParams): Required<Selection> {
  const include = listIn(query, 'include');
  const unknown = include.find((name) => !Object.hasOwn(SUB_RESOURCES, name));
  if (unknown) throw new ApiError(422, `Invalid include: ${unknown}`);
  return {
    include,
    includeFields: listIn(query, 'include_fields'),
    excludeFields: listIn(query, 'exclude_fields'),
  };
}

function listIn(query: URLSearchParams, name: string): string[] {
  return (query.get(name) ?? '').split(',').filter((item) => item !== '');
}

function cut<Row>(
  all: readonly Row[],
  query: URLSearchParams,
  cap: number,
): { rows: Row[]; page: number; limit: number } {
  const page = positive(query, 'page') ?? 1;
  const limit = Math.min(positive(query, 'limit') ?? DEFAULT_LIMIT, Math.max(cap, MAX_LIMIT));
  const size = Math.min(limit, cap);
  return { rows: all.slice((page - 1) * size, page * size), page, limit };
}

function positive(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (text === null) return undefined;
  if (!/^[1-9]\d*$/.test(text)) throw new ApiError(422, `${name} must be a positive integer`);
  return Number(text);
}

/** It reports the limit that was asked for, also when a cap made the page shorter. */
function pagination(
  query: URLSearchParams,
  rows: readonly unknown[],
  total: number,
  page: number,
  limit: number,
): Fields {
  const pages = Math.ceil(total / limit);
  const link = (to: number): string => {
    const parameters = new URLSearchParams(query);
    parameters.set('limit', String(limit));
    parameters.set('page', String(to));
    return `?${parameters}`;
  };
  return {
    total,
    count: rows.length,
    per_page: limit,
    current_page: page,
    total_pages: pages,
    links: {
      previous: page > 1 ? link(page - 1) : undefined,
      current: link(page),
      next: page < pages ? link(page + 1) : undefined,
    },
  };
}
