import { type Context, type Json, z } from '@shelfsync/connector-kit';
import { hasCode, ShopifyError } from './error.ts';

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

/** After so many, even a page of 250 is down to one row. */
const MAX_HALVINGS = 8;

export async function send<Data>(
  { client }: Context,
  { name, query, data, cost, idempotent = true }: Operation<Data>,
  variables: Variables = {},
): Promise<{ data: Data; version: string | undefined }> {
  const { document, headers } = await client.call(
    { name, method: 'POST', path: '/graphql.json', cost, idempotent },
    { body: { query, variables } },
  );
  const answer = z.object({ data }).safeParse(document);
  if (!answer.success) {
    const [issue] = answer.error.issues;
    const problem = `/${issue?.path.join('/')}: ${issue?.message}`;
    throw new ShopifyError(
      'BAD_RESPONSE',
      `${name}: the answer is not what was asked for (${problem}). Check baseUrl, or try again.`,
    );
  }
  return { data: answer.data.data as Data, version: headers['x-shopify-api-version'] };
}

/** Sends queries whose pages can be made smaller, and remembers how small each had to be. */
export class Pager {
  readonly #context: Context;
  readonly #halvings = new Map<string, number>();

  constructor(context: Context) {
    this.#context = context;
  }

  async read<Data>(operation: Operation<Data>, variables: (fit: Fit) => Variables): Promise<Data> {
    for (;;) {
      const halvings = this.#halvings.get(operation.name) ?? 0;
      const fit: Fit = (size) => Math.ceil(size / 2 ** halvings);
      try {
        return (await send(this.#context, operation, variables(fit))).data;
      } catch (error) {
        if (!hasCode(error, 'MAX_COST_EXCEEDED', 'TOO_LARGE') || halvings === MAX_HALVINGS) {
          throw error;
        }
        this.#halvings.set(operation.name, halvings + 1);
      }
    }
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
