const LEVELS = `inventoryLevels(
  first: Int, after: String, query: String, includeInactive: Boolean = false
): InventoryLevelConnection!`;

export const STOCK_CONNECTIONS = ['InventoryLevel', 'Location'];

/** The part of the Admin API that the stock stream touches. */
export const STOCK_SCHEMA = `
  extend type QueryRoot {
    productVariant(id: ID!): ProductVariant
    productVariantsCount(limit: Int = 10000): Count
    location(id: ID): Location
    locations(
      first: Int, after: String, sortKey: LocationSortKeys = NAME
      includeInactive: Boolean = false, includeLegacy: Boolean = false
    ): LocationConnection!
    currentAppInstallation: AppInstallation!
  }
  type AppInstallation { accessScopes: [AccessScope!]! }
  type AccessScope { handle: String! }

  extend type ProductVariant implements Node
  extend type InventoryItem {
    variants(first: Int, after: String): ProductVariantConnection
    ${LEVELS}
  }
  type Location { id: ID!, name: String!, ${LEVELS} }
  enum LocationSortKeys { ID NAME }
  type InventoryLevel {
    id: ID!
    isActive: Boolean!
    updatedAt: DateTime!
    item: InventoryItem!
    location: Location!
    quantities(names: [String!]!): [InventoryQuantity!]!
  }
  type InventoryQuantity { name: String!, quantity: Int! }
`;
