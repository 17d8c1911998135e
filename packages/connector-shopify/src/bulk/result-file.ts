import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Context, HttpError } from '@shelfsync/connector-kit';
import { hasCode, ShopifyError } from '../error.ts';
import { numericIdOf } from '../ids.ts';
import { assemble, emptyLists, type ListName, type Node } from '../product.ts';
import type { Settings } from '../settings.ts';
import { type JobResult, jobFailure } from './job-status.ts';
import { type Group, LineSorter } from './line-sorter.ts';
import { NOT_UTF8, readLines } from './lines.ts';

const MAX_DOWNLOADS = 2;

/** Fetches a job's file and sorts it on disk. Nothing is given out until all of it has been read. */
export async function fetchResult(
  context: Context<Settings>,
  job: string,
  result: JobResult,
  folder: string,
): Promise<AsyncIterable<Group>> {
  const path = join(folder, 'result.jsonl');
  for (let downloads = 1; ; downloads += 1) {
    await download(context, job, result.url, path);
    try {
      const sorter = await sortFile(context, job, path, result.lines, folder);
      await rm(path);
      return sorter.groups();
    } catch (error) {
      // A body with no stated length can be cut without any error from the network.
      if (!hasCode(error, 'BULK_FAILED') || downloads === MAX_DOWNLOADS) throw error;
    }
  }
}

async function download(
  { client, settings }: Context<Settings>,
  job: string,
  url: string,
  path: string,
): Promise<void> {
  try {
    await client.download(url, path);
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    const { message } = error;
    if (hasCode(error, 'DENIED', 'REFUSED')) {
      throw jobFailure(job, `has a file that is gone or expired (HTTP ${error.status})`);
    }
    // The file is on another host, so the API may still answer.
    throw settings.bulk === 'auto' ? new ShopifyError('BULK_UNREACHABLE', message) : error;
  }
}

async function sortFile(
  { signal }: Context,
  job: string,
  path: string,
  expectedLines: number,
  folder: string,
): Promise<LineSorter> {
  const sorter = new LineSorter(folder);
  let count = 0;
  function entryFor(line: string): { id: string; line: string } {
    count += 1;
    const id = productIdOf(line);
    if (!id) throw jobFailure(job, `has a file that is cut or damaged at line ${count}`);
    return { id, line };
  }

  try {
    for await (const lines of readLines(path)) {
      signal.throwIfAborted();
      await sorter.add(lines.map(entryFor));
    }
  } catch (error) {
    if (!hasCode(error, NOT_UTF8)) throw error;
    throw jobFailure(job, `has a file that is cut or not UTF-8 after line ${count}`);
  }
  if (count < expectedLines) {
    throw jobFailure(job, `counts ${expectedLines} lines, but its file has only ${count}`);
  }
  await sorter.flush();
  return sorter;
}

/** The product that a line is, or is a child of. */
function productIdOf(line: string): string | undefined {
  try {
    const { id, __parentId = id } = JSON.parse(line);
    const productId = numericIdOf(__parentId);
    return typeof id === 'string' && /^\P{C}+$/u.test(productId) ? productId : undefined;
  } catch {
    return undefined;
  }
}

/** Gives nothing unless the lines hold a product and a variant, which every product has. */
export function joinLines(lines: readonly string[]): Node | undefined {
  const lists = emptyLists();
  let product: Node | undefined;
  // A duplicate line counts once.
  const nodes = new Map(lines.map(parseLine).map((line) => [line.id, line]));
  for (const { __parentId, ...node } of nodes.values()) {
    if (__parentId === undefined) product = node;
    else lists[listOf(node)].push(node);
  }
  return product && lists.variants.length > 0 ? assemble(product, lists) : undefined;
}

function parseLine(line: string): Node {
  return JSON.parse(line);
}

/** A child's line does not name its list, but its id names its type. Media have many types. */
function listOf({ id }: Node): ListName {
  if (id.includes('/ProductVariant/')) return 'variants';
  return id.includes('/Metafield/') ? 'metafields' : 'media';
}
