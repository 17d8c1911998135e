import { child, type Selected } from './selection.ts';

export const MAX_QUERY_COST = 1000;
export const MUTATION_COST = 10;

const FREE_OBJECTS = new Set(['measurement', 'weight']);

// Shopify does not publish this formula. It was fitted to the costs that real stores reported.
function connectionCost(size: number, nodeCost: number): number {
  return 2 + Math.floor(2 * Math.log(Math.max(2, size))) * nodeCost;
}

/** What a query is charged before it runs, as if every list were full. */
export function requestedCost(fields: readonly Selected[]): number {
  let cost = 0;
  for (const field of fields) {
    if (field.isConnection) {
      const node = child(field, 'nodes') ?? child(child(field, 'edges'), 'node');
      const size = Number(field.args.first ?? field.args.last ?? 0);
      cost += connectionCost(size, 1 + requestedCost(node?.children ?? []));
    } else if (isCharged(field)) {
      cost += objectCost(field) + requestedCost(field.children);
    }
  }
  return cost;
}

/** What it cost in the end, going by what came back. The rest is refunded. */
export function actualCost(fields: readonly Selected[], data: unknown): number {
  let cost = 0;
  for (const field of fields) {
    const value = pick(data, field);
    if (!isCharged(field) || value === undefined) continue;
    if (field.isConnection) {
      const [node, nodes] = nodesOf(field, value);
      cost += connectionCost(nodes.length, nodes.length && 1 + maxCost(node, nodes));
    } else {
      cost += objectCost(field) + maxCost(field, [value].flat());
    }
  }
  return cost;
}

/** Scalars are free, and so are an order's amounts. */
function isCharged({ children, type }: Selected): boolean {
  return children.length > 0 && type !== 'MoneyBag';
}

function objectCost({ name }: Selected): number {
  if (FREE_OBJECTS.has(name)) return 0;
  return name === 'productsCount' ? 10 : 1;
}

function maxCost(field: Selected | undefined, values: readonly unknown[]): number {
  return Math.max(0, ...values.map((value) => actualCost(field?.children ?? [], value)));
}

function nodesOf(connection: Selected, value: unknown): [Selected | undefined, unknown[]] {
  const nodes = child(connection, 'nodes');
  const edges = child(connection, 'edges');
  const list = [pick(value, nodes ?? edges) ?? []].flat();
  if (nodes) return [nodes, list];
  const node = child(edges, 'node');
  return [node, list.map((edge) => pick(edge, node))];
}

function pick(data: unknown, field: Selected | undefined): unknown {
  if (!field || typeof data !== 'object' || data === null) return undefined;
  return Reflect.get(data, field.key);
}

export interface Plan {
  readonly maximumAvailable: number;
  /** Points per second. */
  readonly restoreRate: number;
}

export const STANDARD_PLAN: Plan = { maximumAvailable: 2000, restoreRate: 100 };

/** The leaky bucket that an app's calls to one store draw on. */
export class Bucket {
  readonly #plan: Plan;
  readonly #clock: { now(): number };
  #fullAt = 0;

  constructor(plan: Plan, clock: { now(): number }) {
    this.#plan = plan;
    this.#clock = clock;
  }

  status(): Plan & { currentlyAvailable: number } {
    const { maximumAvailable, restoreRate } = this.#plan;
    const owed = (Math.max(0, this.#fullAt - this.#clock.now()) * restoreRate) / 1000;
    return {
      maximumAvailable,
      currentlyAvailable: Math.floor(maximumAvailable - owed),
      restoreRate,
    };
  }

  spend(points: number): void {
    const refillMs = (points * 1000) / this.#plan.restoreRate;
    this.#fullAt = Math.max(this.#fullAt, this.#clock.now()) + refillMs;
  }
}
