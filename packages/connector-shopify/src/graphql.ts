import {
  type ApiFunction,
  type ApiResponse,
  type Context,
  type Json,
  PageSizer,
  valueAt,
  z,
} from '@shelfsync/connector-kit';
import { ShopifyError } from './error.ts';
import { REFUSED_FIELDS_WARNING } from './protected-fields.ts';

/** One query or mutation. */
export interface Operation<Data> {
  readonly name: string;
  readonly query: string;
  /** The part of the answer that the connector itself relies on. */
  readonly data: z.ZodType<Data>;
  /** The points that it is expected to request. The store's own figure replaces this. */
  readonly cost: number;
  /** `false` if sending it twice would do harm. */
  readonly idempotent?: boolean;
}

export type Variables = Readonly<Record<string, Json | undefined>>;

/** Scales a page size down to what the store has been found to accept. */
export type Fit = (size: number) => number;

/** The most rows in a page. Cost grows with the logarithm of the size, so this is also the cheapest. */
export const PAGE_SIZE = 250;

export async function send<Data>(
  { client }: Context,
  operation: Operation<Data>,
  variables: Variables = {},
): Promise<{ data: Data; response: ApiResponse }> {
  const body = { query: operation.query, variables };
  const response = await client.call(functionOf(operation), { body });
  return { data: dataOf(operation, response), response };
}

function functionOf({ name, cost, idempotent = true }: Operation<unknown>): ApiFunction {
  return { name, method: 'POST', path: '/graphql.json', cost, idempotent };
}

function dataOf<Data>({ name, data }: Operation<Data>, { document }: ApiResponse): Data {
  const answer = z.object({ data }).safeParse(document);
  if (answer.success) return answer.data.data as Data;
  const [issue] = answer.error.issues;
  const problem = `/${issue?.path.join('/')}: ${issue?.message}`;
  throw new ShopifyError(
    'BAD_RESPONSE',
    `${name}: the answer is not what was asked for (${problem}). Check baseUrl, or try again.`,
  );
}

/** Sends queries whose pages can be made smaller, and remembers how small each has to be. */
export class Pager {
  readonly #context: Context;
  readonly #sizers = new Map<string, PageSizer>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** `fit` sizes the page, within `pageSize`. `fitNested` sizes the lists inside its rows. */
  async read<Data>(
    operation: Operation<Data>,
    variables: (fit: Fit, fitNested: Fit) => Variables,
  ): Promise<Data> {
    const sizer = this.#sizers.get(operation.name) ?? new PageSizer(this.#context, PAGE_SIZE);
    this.#sizers.set(operation.name, sizer);
    const response = await sizer.call(functionOf(operation), {
      inputs(size) {
        const halvings = Math.round(Math.log2(sizer.max / size));
        const fitNested: Fit = (wanted) => Math.ceil(wanted / 2 ** halvings);
        const fit: Fit = (wanted) => Math.min(size, fitNested(wanted));
        return { body: { query: operation.query, variables: variables(fit, fitNested) } };
      },
    });
    // Any other error has failed the call.
    const errors = valueAt(response.document, 'errors');
    if (Array.isArray(errors) && errors.length > 0) this.#context.warn(REFUSED_FIELDS_WARNING);
    return dataOf(operation, response);
  }
}

export interface Connection<Node> {
  readonly nodes: Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor?: string | null };
}

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

/** https://shopify.dev/docs/api/usage/pagination-graphql */
export function connection<Node>(node: z.ZodType<Node>): z.ZodType<Connection<Node>> {
  const pageInfo = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() });
  return z.object({ nodes: z.array(node), pageInfo });
}

/** Where the page that follows starts, or `undefined` after the last. */
export function nextCursor(
  { pageInfo }: Connection<unknown>,
  current: string | undefined,
): string | undefined {
  if (!pageInfo.hasNextPage) return undefined;
  if (pageInfo.endCursor && pageInfo.endCursor !== current) return pageInfo.endCursor;
  throw new ShopifyError(
    'BAD_RESPONSE',
    'Shopify reports another page, but gives no new cursor for it. Try again later.',
  );
}

export const userErrors = z.array(z.object({ message: z.string(), code: z.string().nullish() }));
