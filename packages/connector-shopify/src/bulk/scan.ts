import { tmpdir } from 'node:os';
import type { Context, Page } from '@shelfsync/connector-kit';
import { hasCode, ShopifyError } from '../error.ts';
import { PAGE_SIZE } from '../graphql.ts';
import { byId, compareNumericIds } from '../ids.ts';
import { documentOf, type Node } from '../product.ts';
import { ProductReader } from '../product-reader.ts';
import type { Settings } from '../settings.ts';
import { startJob } from './job.ts';
import { resultOf } from './job-status.ts';
import type { Group } from './line-sorter.ts';
import { fetchResult, joinLines } from './result-file.ts';
import { makeScratchFolder, removeFolder } from './scratch.ts';

/** Ends a page early when its products have very many variants. */
const MAX_LINES_PER_PAGE = 10_000;

const MAX_FAILED_JOBS = 2;

const DISK_ERROR_CODES = ['ENOSPC', 'EDQUOT', 'EACCES', 'EROFS', 'ENOENT', 'ENOTDIR'];

/** Where an interrupted scan had got to. Products are sorted here, so any job can go on. */
interface Progress {
  readonly job: string | undefined;
  readonly lastId: string | undefined;
}

/**
 * Reads every product through a bulk job: that of the interrupted scan, or else a new one. Under
 * `bulk: auto`, two jobs may fail before it gives up.
 */
export async function* bulkScan(
  context: Context<Settings>,
  { job: resumed, lastId = '' }: Progress,
): AsyncGenerator<Page> {
  const isAuto = context.settings.bulk === 'auto';
  for (let job = resumed, failures = 0; ; job = undefined) {
    if (!job) {
      job = await startJob(context);
      yield { checkpoint: { job, lastId } };
    }
    try {
      return yield* readJob(context, job, lastId);
    } catch (error) {
      // The app's access may have been put right since the interrupted run.
      const codes = job === resumed ? ['BULK_FAILED', 'BULK_REFUSED'] : ['BULK_FAILED'];
      if (!hasCode(error, ...codes)) throw error;
      const { message } = error;
      failures += 1;
      if (isAuto && failures === MAX_FAILED_JOBS) throw error;
      if (!isAuto && job !== resumed) {
        const advice = 'The next sync starts a new job; if that fails too, set bulk: auto.';
        throw new ShopifyError('BULK_FAILED', `${message} ${advice}`);
      }
      context.warn(`${message} Starting a new one.`);
    }
  }
}

async function* readJob(
  context: Context<Settings>,
  job: string,
  lastId: string,
): AsyncGenerator<Page> {
  const result = await resultOf(context, job);
  if (!result) return;

  let folder: string | undefined;
  try {
    folder = await makeScratchFolder();
    const groups = await fetchResult(context, job, result, folder);
    for await (const batch of batches(groups, lastId)) {
      const document = documentOf(await productsOf(context, batch));
      yield { document, checkpoint: { job, lastId: batch.at(-1)?.id ?? lastId } };
    }
  } catch (error) {
    if (!hasCode(error, ...DISK_ERROR_CODES)) throw error;
    throw new ShopifyError(
      'CANNOT_SAVE',
      `Cannot sort the bulk file in ${tmpdir()} (${error.message}). Make room there, point TMPDIR elsewhere, or set bulk: never.`,
    );
  } finally {
    if (folder) await removeFolder(folder);
  }
}

async function* batches(groups: AsyncIterable<Group>, afterId: string): AsyncGenerator<Group[]> {
  let batch: Group[] = [];
  let lines = 0;
  for await (const group of groups) {
    if (compareNumericIds(group.id, afterId) <= 0) continue;
    batch.push(group);
    lines += group.lines.length;
    if (batch.length < PAGE_SIZE && lines < MAX_LINES_PER_PAGE) continue;
    yield batch;
    batch = [];
    lines = 0;
  }
  if (batch.length > 0) yield batch;
}

/** A product that changed while the job ran can be only partly in the file. It is read by id. */
async function productsOf(context: Context, batch: readonly Group[]): Promise<Node[]> {
  const products: Node[] = [];
  const partial: string[] = [];
  for (const { id, lines } of batch) {
    const product = joinLines(lines);
    if (product) products.push(product);
    else partial.push(id);
  }
  if (partial.length === 0) return products;

  const others = partial.length > 1 ? ` and ${partial.length - 1} more` : '';
  context.warn(`The bulk file holds only part of product ${partial[0]}${others}: reading by id.`);
  for await (const found of new ProductReader(context).byId(partial)) products.push(...found);
  return products.sort(byId);
}
