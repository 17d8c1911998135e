/** An entity, by property. */
export type Entity = Record<string, unknown>;

export interface Property {
  readonly type:
    | 'text'
    | 'code'
    | 'decimal'
    | 'integer'
    | 'boolean'
    | 'guid'
    | 'date'
    | 'time'
    | 'enum';
  readonly length?: number;
  readonly options?: readonly string[];
  readonly isReadOnly?: boolean;
}

export interface EntitySchema {
  /** In page order, which is the order in which they are applied. */
  readonly properties: Readonly<Record<string, Property>>;
  /** No two entities have the same values in these. */
  readonly key?: readonly string[];
}

export const NO_GUID = '00000000-0000-0000-0000-000000000000';

const text = (length?: number): Property => ({ type: 'text', length });
const code = (length?: number): Property => ({ type: 'code', length });
const choice = (...options: string[]): Property => ({ type: 'enum', options });
const readOnly = (property: Property): Property => ({ ...property, isReadOnly: true });
const decimal: Property = { type: 'decimal' };
const boolean: Property = { type: 'boolean' };
const guid: Property = { type: 'guid' };
const date: Property = { type: 'date' };

const id = readOnly(guid);
const lastModifiedDateTime = readOnly({ type: 'time' });

function coded(length: number): EntitySchema {
  return { key: ['code'], properties: { id, code: code(length), lastModifiedDateTime } };
}

const shipTo = {
  shipToName: text(100),
  shipToContact: text(100),
  shipToAddressLine1: text(100),
  shipToAddressLine2: text(50),
  shipToCity: text(30),
  shipToCountry: code(10),
  shipToState: text(30),
  shipToPostCode: code(20),
};

const totals = {
  totalAmountExcludingTax: readOnly(decimal),
  totalTaxAmount: readOnly(decimal),
  totalAmountIncludingTax: readOnly(decimal),
};

/** The part of API v2.0 that is simulated. A test compares it with a real `$metadata`. */
export const SCHEMAS = {
  items: {
    key: ['number'],
    properties: {
      id,
      number: code(20),
      displayName: text(100),
      displayName2: text(50),
      type: choice('Inventory', 'Service', 'Non_x002D_Inventory'),
      itemCategoryId: guid,
      itemCategoryCode: code(20),
      blocked: boolean,
      gtin: code(14),
      inventory: decimal,
      unitPrice: decimal,
      priceIncludesTax: boolean,
      unitCost: decimal,
      taxGroupCode: code(20),
      baseUnitOfMeasureCode: code(10),
      generalProductPostingGroupCode: code(20),
      inventoryPostingGroupCode: code(20),
      lastModifiedDateTime,
    },
  },
  itemVariants: {
    key: ['itemNumber', 'code'],
    properties: {
      id,
      itemId: guid,
      itemNumber: code(20),
      code: code(10),
      description: text(100),
      lastModifiedDateTime,
    },
  },
  salesOrders: {
    key: ['number'],
    properties: {
      id,
      number: code(20),
      externalDocumentNumber: code(35),
      orderDate: date,
      customerNumber: code(20),
      ...shipTo,
      currencyCode: code(),
      pricesIncludeTax: boolean,
      ...totals,
      status: readOnly(choice('Draft', 'In_x0020_Review', 'Open')),
      lastModifiedDateTime,
      phoneNumber: text(30),
      email: text(80),
    },
  },
  salesOrderLines: {
    properties: {
      id,
      documentId: guid,
      sequence: { type: 'integer' },
      itemId: guid,
      lineType: choice('Comment', 'Account', 'Item'),
      lineObjectNumber: code(20),
      description: text(100),
      quantity: decimal,
      unitPrice: decimal,
      discountAmount: decimal,
      amountExcludingTax: readOnly(decimal),
      totalTaxAmount: readOnly(decimal),
      amountIncludingTax: readOnly(decimal),
      shippedQuantity: decimal,
      itemVariantId: guid,
    },
  },
  salesInvoices: {
    key: ['number'],
    properties: {
      id,
      number: code(20),
      externalDocumentNumber: code(35),
      customerNumber: code(20),
      ...shipTo,
      currencyCode: code(),
      orderNumber: code(20),
      ...totals,
      lastModifiedDateTime,
    },
  },
  customers: {
    key: ['number'],
    properties: {
      id,
      number: code(20),
      displayName: text(100),
      blocked: choice('_x0020_', 'Ship', 'Invoice', 'All'),
      lastModifiedDateTime,
    },
  },
  accounts: {
    key: ['number'],
    properties: {
      id,
      number: code(20),
      displayName: text(100),
      blocked: boolean,
      accountType: choice('Posting', 'Heading'),
      directPosting: boolean,
      lastModifiedDateTime,
    },
  },
  generalProductPostingGroups: coded(20),
  inventoryPostingGroups: coded(20),
  unitsOfMeasure: coded(10),
  itemCategories: coded(20),
  taxGroups: coded(20),
  currencies: coded(10),
  countriesRegions: coded(10),
} as const satisfies Record<string, EntitySchema>;
