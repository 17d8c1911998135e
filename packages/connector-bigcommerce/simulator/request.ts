import type {
  Call,
  Catalogue,
  Inventory,
  OrderBook,
  SimulatedWebhooks,
  SimulatorOptions,
} from '@shelfsync/testkit/simulators';
import type { PageQuirks } from './pages.ts';

export interface BigCommerceOptions extends SimulatorOptions, PageQuirks {
  readonly storeHash?: string;
  /** The token's scopes. By default it has all that the simulator asks for. */
  readonly scopes?: readonly string[];
  /** Calls in each window of 30 seconds. The Standard plan's 150 unless given. */
  readonly quota?: number;
}

export interface Request {
  readonly call: Call;
  readonly query: URLSearchParams;
  /** The id of a product, order or webhook in the path, if there is one. */
  readonly id: string;
  readonly catalogue: Catalogue;
  readonly inventory: Inventory;
  readonly orders: OrderBook;
  readonly webhooks: SimulatedWebhooks;
  readonly options: BigCommerceOptions & { readonly storeHash: string };
  readonly now: number;
}
