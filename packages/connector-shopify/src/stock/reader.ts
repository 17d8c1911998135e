import { type Context, type Json, type Page, stockId, z } from '@shelfsync/connector-kit';
import { connection, type Fit, PAGE_INFO, PAGE_SIZE, Pager } from '../graphql.ts';
import { globalIdsOf, numericIdOf } from '../ids.ts';
import { BY_ID_COST, nodesById, pagesFrom, wholeList } from '../lists.ts';
import { MappedFields } from '../mapped-fields/index.ts';

const FIRST_LEVELS = 20;

const QUANTITIES =
  'available on_hand committed incoming reserved damaged safety_stock quality_control';

/** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/InventoryLevel */
function variantFields(paging: string): string {
  return `id inventoryItem {
    tracked
    inventoryLevels(${paging}, includeInactive: true) {
      ${PAGE_INFO}
      nodes {
        isActive
        location { id name }
        quantities(names: ${JSON.stringify(QUANTITIES.split(' '))}) { name quantity }
      }
    }
  }`;
}

const level = z.looseObject({ isActive: z.boolean(), location: z.looseObject({ id: z.string() }) });
const variant = z.looseObject({
  id: z.string(),
  inventoryItem: z.looseObject({ inventoryLevels: connection(level) }),
});
type Variant = z.output<typeof variant>;

const stockQuery = (fields: MappedFields) => ({
  name: 'stock',
  cost: 211,
  query: `query Stock($first: Int!, $after: String, $levels: Int!) {
    productVariants(first: $first, after: $after, sortKey: ID) {
      ${PAGE_INFO} nodes { ${fields.select(variantFields('first: $levels'))} }
    }
  }`,
  data: z.object({ productVariants: connection(variant) }),
});

const stockByIdQuery = (fields: MappedFields) => ({
  name: 'stockById',
  cost: BY_ID_COST,
  query: `query StockById($ids: [ID!]!, $levels: Int!) {
    nodes(ids: $ids) { ... on ProductVariant { ${fields.select(variantFields('first: $levels'))} } }
  }`,
  data: z.object({ nodes: z.array(variant.nullable()) }),
});

const moreLevelsQuery = (fields: MappedFields) => ({
  name: 'moreLevels',
  cost: 37,
  query: `query MoreLevels($id: ID!, $first: Int!, $after: String) {
    productVariant(id: $id) { ${fields.select(variantFields('first: $first, after: $after'))} }
  }`,
  data: z.object({ productVariant: variant.nullable() }),
});

const firstLevels = (fit: Fit) => ({ levels: fit(FIRST_LEVELS) });

/** Reads variants with their levels at every location. */
export class StockReader {
  readonly #pager: Pager;
  readonly #fields: MappedFields;

  constructor(context: Context) {
    this.#pager = new Pager(context);
    this.#fields = new MappedFields(context, {
      list: 'stock',
      selection: variantFields('first: $levels'),
      types: { '': 'ProductVariant' },
      neverAsked: [],
    });
  }

  all(start: string | undefined): AsyncGenerator<Page> {
    return this.#fields.follow(this.#all(start));
  }

  ofVariants(ids: readonly string[]): AsyncGenerator<Page> {
    return this.#fields.follow(this.#ofVariants(ids));
  }

  async *#all(start: string | undefined): AsyncGenerator<Page> {
    const read = async (after: string | undefined) => {
      const variables = (fit: Fit, fitNested: Fit) => ({
        first: fit(PAGE_SIZE),
        after,
        ...firstLevels(fitNested),
      });
      return (await this.#pager.read(stockQuery(this.#fields), variables)).productVariants;
    };
    for await (const { nodes, cursor } of pagesFrom(start, read)) {
      const { document } = await this.#pageOf(nodes);
      yield { document, checkpoint: cursor && { cursor } };
    }
  }

  async *#ofVariants(ids: readonly string[]): AsyncGenerator<Page> {
    const globalIds = globalIdsOf('ProductVariant', ids);
    const batches = nodesById(
      this.#pager,
      stockByIdQuery(this.#fields),
      globalIds,
      PAGE_SIZE,
      firstLevels,
    );
    for await (const variants of batches) yield await this.#pageOf(variants);
  }

  /** A deactivated level keeps its quantities but sells nothing, so it counts as deleted. */
  async #pageOf(variants: readonly Variant[]): Promise<Page> {
    const nodes: unknown[] = [];
    const deleted: string[] = [];
    for (const variant of variants) {
      const levels = (await this.#levelsOf(variant)) ?? [];
      for (const { isActive, location } of levels) {
        if (!isActive) deleted.push(stockId(numericIdOf(variant.id), numericIdOf(location.id)));
      }
      const inventoryLevels = { nodes: levels.filter(({ isActive }) => isActive) };
      nodes.push({ ...variant, inventoryItem: { ...variant.inventoryItem, inventoryLevels } });
    }
    const document = { data: { stock: { nodes: nodes as Json } } };
    return { document: nodes.length > 0 ? document : undefined, deleted };
  }

  #levelsOf({ id, inventoryItem }: Variant) {
    return wholeList(inventoryItem.inventoryLevels, async (after) => {
      const variables = (fit: Fit) => ({ id, first: fit(PAGE_SIZE), after });
      const { productVariant } = await this.#pager.read(moreLevelsQuery(this.#fields), variables);
      return productVariant?.inventoryItem.inventoryLevels;
    });
  }
}
