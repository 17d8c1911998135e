/** An amount in its currency's smallest unit: 1999 is 19.99 USD, 1999 JPY or 1.999 KWD. */
export type MinorUnits = number;

/** An order as a shopper places it. Each simulator serves it in its own store's shape. */
export interface Order {
  id: string;
  /** What the shopper sees, in a store that has such a number apart from the id. */
  number: string;
  createdAt: number;
  updatedAt: number;
  /** A `checkout` is unfinished, and so no order. */
  state: 'checkout' | 'open' | 'closed' | 'cancelled';
  isPaid: boolean;
  isTest: boolean;
  /** What the shopper pays in. All amounts here are in it. */
  currency: string;
  /** The shop's own currency for one of the shopper's, where a store shows both. */
  exchangeRate: number;
  taxIncluded: boolean;
  email: string | null;
  /** Its name is the customer's. */
  billTo: Address | null;
  shipTo: Address | null;
  lines: OrderLine[];
  fulfillments: Fulfillment[];
  refunds: Refund[];
  /** A part of the total that no line shows. */
  unexplained: MinorUnits;
  /** Fields in the store's own format, served as given in place of the simulator's. */
  raw?: Record<string, unknown>;
}

export interface Address {
  firstName: string;
  lastName: string;
  company: string | null;
  address1: string;
  address2: string | null;
  city: string;
  region: string | null;
  postalCode: string;
  /** Two letters. */
  country: string;
  phone: string | null;
}

export interface OrderLine {
  id: string;
  type: 'item' | 'shipping' | 'fee' | 'tip' | 'gift_card';
  /** Null for a custom line. Once the catalogue lacks them, each store shows that in its own way. */
  productId: string | null;
  variantId: string | null;
  sku: string | null;
  title: string;
  /** As ordered. */
  quantity: number;
  /** Units that an edit took off, in a store that keeps them on the line. */
  removed: number;
  /** With tax, if the order's prices include it. So are the discounts. */
  unitPrice: MinorUnits;
  /** On the whole line. */
  discount: MinorUnits;
  /** The line's share of a discount on the whole order. */
  orderDiscount: MinorUnits;
  /** On the whole line, after discounts. */
  tax: MinorUnits;
  /** As an order's. */
  raw?: Record<string, unknown>;
}

export interface Fulfillment {
  id: string;
  at: number;
  location: string;
  trackingNumber: string | null;
  isCancelled: boolean;
  lines: { lineId: string; quantity: number }[];
}

export interface Refund {
  id: string;
  at: number;
  /** The money paid back, with tax. It need not be the value of the lines. */
  amount: MinorUnits;
  /** Each `amount` includes its `tax` if the order's prices do. */
  lines: { lineId: string; quantity: number; amount: MinorUnits; tax: MinorUnits }[];
}

export type OrderInput = Partial<Omit<Order, 'lines'>> & { lines?: Partial<OrderLine>[] };
export type RefundInput = Partial<Omit<Refund, 'lines'>> & { lines?: Fulfillment['lines'] };

/** Not every store moves an order's time for every change. */
export interface ChangeOptions {
  readonly keepsTime?: boolean;
}

/** What a store has sold. No order is changed in place. */
export interface OrderBook {
  /** In order of id. */
  readonly all: readonly Order[];
  readonly deletions: readonly { id: string; at: number }[];
  get(id: string): Order | undefined;
  /** Fills in whatever the input leaves out, from the catalogue for a line that names a variant or product. */
  add(input?: OrderInput): Order;
  /** `lines` replaces the list, merging by id. */
  update(id: string, change: OrderInput, options?: ChangeOptions): Order;
  /** By default, ships every unit of an item that is still owed. */
  fulfill(id: string, input?: Partial<Fulfillment>, options?: ChangeOptions): Fulfillment;
  /** By default, pays back the value of the lines named, or else all that is left of the total. */
  refund(id: string, input?: RefundInput, options?: ChangeOptions): Refund;
  remove(id: string): Order;
}
