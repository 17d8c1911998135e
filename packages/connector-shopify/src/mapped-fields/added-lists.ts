// Fills in what a record's own query cannot bring in the shape that the mapping reads.
import { type Context, z } from '@shelfsync/connector-kit';
import { ShopifyError } from '../error.ts';
import { type Connection, connection, PAGE_INFO, PAGE_SIZE, Pager } from '../graphql.ts';
import { wholeList } from '../lists.ts';
import type { AddedList, FieldPlan } from './plan.ts';
import { isFragment, keyOf, printSelection } from './selection.ts';

type Fields = Record<string, unknown>;

const OWNERS_PER_CALL = 50;
const FIRST_PAGE_SIZE = 20;

const owner = z.looseObject({ id: z.string() });
const list = connection(z.unknown());

export class AddedLists {
  readonly #pager: Pager;
  readonly #plan: FieldPlan;

  constructor(context: Context, plan: FieldPlan) {
    this.#pager = new Pager(context);
    this.#plan = plan;
  }

  /** Changes the records in place. */
  async fill(records: readonly unknown[]): Promise<void> {
    for (const path of this.#plan.metafields) listMetafield(records, path);
    for (const added of this.#plan.lists) await this.#fetch(added, records);
  }

  /** An owner that is deleted meanwhile gets no list, which leaves what is stored alone. */
  async #fetch(added: AddedList, records: readonly unknown[]): Promise<void> {
    const owners = new Map(objectsAt(records, added.ownerPath).map((it) => [String(it.id), it]));
    for (const waiting = [...owners.keys()]; waiting.length > 0; ) {
      let ids: string[] = [];
      const { nodes } = await this.#pager.read(operationFor(added), (fit, fitNested) => {
        ids = waiting.slice(0, fit(OWNERS_PER_CALL));
        return { ids, first: fitNested(FIRST_PAGE_SIZE) };
      });
      waiting.splice(0, ids.length);
      for (const answer of nodes.filter((node) => node !== null)) {
        const whole = await this.#whole(added, answer);
        if (whole !== undefined) setAt(owners.get(answer.id), added.path, whole);
      }
    }
  }

  async #whole(added: AddedList, answer: z.output<typeof owner>) {
    const first = connectionIn(answer, added);
    if (!first) return null;
    const nodes = await wholeList(first, async (after) => {
      const next = await this.#pager.read(operationFor(added), (fit) => ({
        ids: [answer.id],
        first: fit(PAGE_SIZE),
        after,
      }));
      return (next.nodes[0] && connectionIn(next.nodes[0], added)) ?? undefined;
    });
    return nodes && { nodes };
  }
}

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/nodes */
function operationFor({ ownerType, path, selection }: AddedList) {
  const paged = `${path.at(-1)}(first: $first, after: $after) {
    ${PAGE_INFO} nodes { ${printSelection(selection)} }
  }`;
  const fields = path.slice(0, -1).reduceRight((inner, head) => `${head} { ${inner} }`, paged);
  return {
    name: 'mappedList',
    cost: 500,
    query: `query MappedList($ids: [ID!]!, $first: Int!, $after: String) {
      nodes(ids: $ids) { ... on ${ownerType} { id ${fields} } }
    }`,
    data: z.object({ nodes: z.array(owner.nullable()) }),
  };
}

/** Null if an object on the way to it is. */
function connectionIn(answer: Fields, { path, read }: AddedList): Connection<unknown> | null {
  let value: unknown = answer;
  for (const key of keysOf(path)) {
    if (Array.isArray(value)) throw read.error(`Shopify's ${key} cannot be read inside a list.`);
    value = (value as Fields | null | undefined)?.[key];
  }
  if (value === null || value === undefined) return null;
  const found = list.safeParse(value).data;
  if (found) return found;
  throw new ShopifyError('BAD_RESPONSE', `Shopify's ${path.at(-1)} is no list. Try again later.`);
}

/** Moves a metafield from its alias to `metafields/nodes`. */
function listMetafield(records: readonly unknown[], path: readonly string[]): void {
  const alias = keyOf(path.at(-1) ?? '');
  for (const holder of objectsAt(records, path.slice(0, -1))) {
    const metafield = holder[alias];
    if (metafield === undefined) continue;
    delete holder[alias];
    const { nodes = [] } = (holder.metafields ?? {}) as { nodes?: unknown[] };
    holder.metafields = { nodes: metafield === null ? nodes : [...nodes, metafield] };
  }
}

function keysOf(path: readonly string[]): string[] {
  return path.filter((head) => !isFragment(head));
}

function objectsAt(records: readonly unknown[], path: readonly string[]): Fields[] {
  const objects = (values: readonly unknown[]) =>
    values.filter((value): value is Fields => typeof value === 'object' && value !== null);
  return keysOf(path).reduce(
    (found, key) => objects(found.flatMap((object) => object[key])),
    objects(records),
  );
}

function setAt(start: Fields | undefined, path: readonly string[], value: unknown): void {
  const [key, ...rest] = keysOf(path);
  if (!start || key === undefined) return;
  if (rest.length > 0) start[key] ??= {};
  if (rest.length > 0) setAt(start[key] as Fields, rest, value);
  else start[key] = value;
}
