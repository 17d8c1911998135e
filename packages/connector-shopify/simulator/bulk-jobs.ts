import { setImmediate } from 'node:timers/promises';
import type { Catalogue, Product, Reply } from '@shelfsync/testkit/simulators';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import { type BulkQuery, countLines, parseBulkQuery, resultLines } from './bulk-query.ts';
import { DEFAULT_SCOPES, gid, idOf, type Request } from './nodes.ts';
import { searchProducts } from './queries.ts';
import { child, descendants } from './selection.ts';

const URL_TTL_MS = 7 * 24 * 60 * 60 * 1000;

interface Job {
  readonly id: string;
  readonly query: BulkQuery;
  readonly request: Request;
  /** The catalogue as it was when the job started. */
  readonly products: readonly Product[];
  readonly startedAt: number;
  readonly endsAt: number;
  readonly outcome: string;
  readonly errorCode: string | null;
}

/** A store's bulk operations, from their start to their download. */
export class BulkJobs {
  readonly #jobs = new Map<string, Job>();
  readonly #schema: GraphQLSchema;
  readonly #catalogue: Catalogue;
  readonly #clock: { now(): number };
  #started = 0;

  constructor(schema: GraphQLSchema, catalogue: Catalogue, clock: { now(): number }) {
    this.#schema = schema;
    this.#catalogue = catalogue;
    this.#clock = clock;
  }

  start(source: string, request: Request): object {
    const { durationMs = 0, outcome = 'COMPLETED', concurrency = 5 } = request.options.bulk ?? {};
    if (request.options.bulk?.denied === 'start') {
      throw new GraphQLError('Access denied for bulkOperationRunQuery field.', {
        extensions: { code: 'ACCESS_DENIED' },
      });
    }
    const running = [...this.#jobs.values()].filter((job) => this.#status(job) === 'RUNNING');
    if (running.length >= concurrency) {
      return refusal('OPERATION_IN_PROGRESS', 'This app has too many bulk queries in progress.');
    }

    let query: BulkQuery;
    try {
      query = parseBulkQuery(this.#schema, source);
    } catch (error) {
      if (error instanceof GraphQLError) return refusal('INVALID', error.message);
      throw error;
    }

    this.#started += 1;
    const denied = lacksScope(query, request) || request.options.bulk?.denied === 'job';
    const failure = outcome === 'FAILED' ? 'INTERNAL_SERVER_ERROR' : null;
    const search = query.root.args.query as string | undefined;
    const job: Job = {
      id: String(this.#started),
      query,
      request: { ...request, inBulk: true },
      products: [...searchProducts(this.#catalogue, search, request)],
      startedAt: this.#clock.now(),
      endsAt: this.#clock.now() + durationMs,
      outcome: denied ? 'FAILED' : outcome,
      errorCode: denied ? 'ACCESS_DENIED' : failure,
    };
    this.#jobs.set(job.id, job);
    return { bulkOperation: jobNode(job, 'CREATED'), userErrors: [] };
  }

  find(id: string): object | undefined {
    const job = this.#jobs.get(idOf('BulkOperation', id));
    if (!job) return undefined;
    const node = jobNode(job, this.#status(job));
    if (this.#status(job) !== 'RUNNING' || !job.request.options.bulk?.counts) return node;
    return { ...node, objectCount: String(Math.floor((this.#clock.now() - job.startedAt) / 1000)) };
  }

  cancel(id: string): object {
    const job = this.#jobs.get(idOf('BulkOperation', id));
    if (job) this.#jobs.set(job.id, { ...job, endsAt: this.#clock.now(), outcome: 'CANCELED' });
    return { userErrors: [] };
  }

  forget(): void {
    this.#jobs.clear();
  }

  download(id: string): Reply {
    const job = this.#jobs.get(id);
    if (!job) return { status: 404, body: '<Error><Code>NoSuchKey</Code></Error>' };
    if (this.#clock.now() > job.endsAt + URL_TTL_MS) {
      return { status: 400, body: '<Error><Code>ExpiredToken</Code></Error>' };
    }
    return { status: 200, headers: { 'content-type': 'application/jsonl' }, body: fileOf(job) };
  }

  #status({ endsAt, outcome }: Job): string {
    return this.#clock.now() < endsAt ? 'RUNNING' : outcome;
  }
}

function refusal(code: string, message: string): object {
  return { bulkOperation: null, userErrors: [{ code, field: ['query'], message }] };
}

function lacksScope({ root }: BulkQuery, { options }: Request): boolean {
  const readsInventory = descendants([root]).some((field) => child(field, 'inventoryItem'));
  return readsInventory && !(options.scopes ?? DEFAULT_SCOPES).includes('read_inventory');
}

/** The products whose lines are in the file. A job that failed got halfway. */
function written({ products, outcome }: Job): readonly Product[] {
  return outcome === 'COMPLETED' ? products : products.slice(0, products.length >> 1);
}

function jobNode(job: Job, status: string): object {
  const products = status === job.outcome ? written(job) : [];
  const file = `${job.request.storageOrigin}/bulk/${job.id}?Signature=simulated-signature`;
  const url = products.length > 0 ? file : null;
  return {
    __typename: 'BulkOperation',
    id: gid('BulkOperation', job.id),
    status,
    errorCode: status === 'FAILED' ? job.errorCode : null,
    objectCount: String(countLines(job.query, products)),
    rootObjectCount: String(products.length),
    url: status === 'COMPLETED' ? url : null,
    partialDataUrl: status === 'FAILED' ? url : null,
  };
}

async function* fileOf(job: Job): AsyncGenerator<string> {
  const { order, keepLine } = job.request.options.bulk ?? {};
  let index = 0;
  for (const batch of resultLines(job.query, written(job), job.request, order)) {
    const lines = batch.map((line) => `${JSON.stringify(line).replaceAll('/', '\\/')}\n`);
    yield lines.filter((line) => keepLine?.(line, index++) ?? true).join('');
    // The client may share this process.
    await setImmediate();
  }
}
