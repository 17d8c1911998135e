import type { Catalogue, Inventory, Level, Location } from '@shelfsync/testkit/simulators';
import { assertObjectType, type GraphQLSchema } from 'graphql';
import { connection, type PageArguments } from './connection.ts';
import {
  gid,
  idOf,
  itemIdOf,
  type Request,
  requireScope,
  timestamp,
  type VariantRow,
  variantNode,
  variantRows,
} from './nodes.ts';
import { type Index, search } from './queries.ts';

interface LevelRow extends Level {
  /** What its list is in order of: the id of its location, or of its variant. */
  readonly id: string;
  readonly owner: VariantRow;
}

interface ListArguments extends PageArguments {
  readonly includeInactive: boolean;
  readonly includeLegacy?: boolean;
}

const LEVELS: Index<LevelRow> = {
  fields: { updated_at: ({ updatedAt }) => updatedAt },
  changedAt: ({ updatedAt }) => updatedAt,
};

export function findVariant(catalogue: Catalogue, id: string): VariantRow | undefined {
  const product = catalogue.productOf(id);
  return product && variantRows(product).find((row) => row.id === id);
}

/** The root fields that read stock. It also gives the schema's inventory items their levels. */
export function stockQueries(schema: GraphQLSchema, catalogue: Catalogue, inventory: Inventory) {
  const variants = () => catalogue.products.flatMap(variantRows);

  function ownerOf(itemGid: string): VariantRow | undefined {
    const id = idOf('InventoryItem', itemGid);
    return id === itemIdOf(id.slice(1)) ? findVariant(catalogue, id.slice(1)) : undefined;
  }

  function levels(rows: readonly LevelRow[], page: ListArguments, request: Request): object {
    requireScope(request, 'read_inventory', 'inventoryLevels');
    const shown = rows.filter(({ isActive }) => isActive || page.includeInactive);
    return connection(search(shown, LEVELS, page.query, request), page, request, levelNode);
  }

  function levelNode({
    owner,
    location,
    isActive,
    updatedAt,
    available,
    onHand,
  }: LevelRow): object {
    const units: Record<string, number> = {
      available,
      on_hand: onHand,
      committed: onHand - available,
    };
    return {
      // The number in a level's id is its location's, and so the same for every item.
      id: `${gid('InventoryLevel', location.id)}?inventory_item_id=${itemIdOf(owner.id)}`,
      isActive,
      updatedAt: timestamp(updatedAt),
      item: () => itemNode(owner),
      location: () => locationNode(location),
      quantities: ({ names }: { names: string[] }) =>
        names.map((name) => ({ name, quantity: units[name] ?? 0 })),
    };
  }

  function locationNode(location: Location): object {
    const rows = () =>
      variants().flatMap((owner) =>
        inventory
          .levelsOf(owner.variant)
          .filter((level) => level.location === location)
          .map((level) => ({ ...level, owner, id: owner.id })),
      );
    return {
      id: gid('Location', location.id),
      name(_: unknown, request: Request) {
        requireScope(request, 'read_locations', 'name');
        return location.name;
      },
      inventoryLevels: (page: ListArguments, request: Request) => levels(rows(), page, request),
    };
  }

  const { inventoryLevels } = assertObjectType(schema.getType('InventoryItem')).getFields();
  Object.assign(inventoryLevels ?? {}, {
    resolve(item: { id: string }, page: ListArguments, request: Request) {
      const owner = ownerOf(item.id);
      const rows =
        owner &&
        inventory
          .levelsOf(owner.variant)
          .map((level) => ({ ...level, owner, id: level.location.id }));
      return levels(rows ?? [], page, request);
    },
  });

  return {
    productVariant({ id }: { id: string }): object | undefined {
      const row = findVariant(catalogue, idOf('ProductVariant', id));
      return row && variantNode(row);
    },
    inventoryItem({ id }: { id: string }): object | undefined {
      const owner = ownerOf(id);
      return owner && itemNode(owner);
    },
    productVariantsCount(_: unknown, request: Request) {
      requireScope(request, 'read_products', 'productVariantsCount');
      return { count: variants().length, precision: 'EXACT' };
    },
    location({ id }: { id: string }) {
      const location = inventory.locations.find((it) => it.id === idOf('Location', id));
      return location && locationNode(location);
    },
    locations(page: ListArguments, request: Request) {
      requireScope(request, 'read_locations', 'locations');
      const isShown = { disabled: page.includeInactive, service: page.includeLegacy };
      const shown = inventory.locations.filter(({ kind }) => !kind || isShown[kind]);
      return connection(shown, page, request, locationNode);
    },
  };
}

function itemNode(owner: VariantRow): object {
  return {
    __typename: 'InventoryItem',
    id: gid('InventoryItem', itemIdOf(owner.id)),
    variants: (page: PageArguments, request: Request) =>
      connection([owner], page, request, variantNode),
  };
}
