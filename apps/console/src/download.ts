import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { latestCursor, readTables, type Snapshot } from '@shelfsync/database';
import { allRows, loadWriter, rowsWhere, type Source } from '@shelfsync/export';
import { type ItemList, isPlain, itemFieldOf, storedTable } from '@shelfsync/items';
import type { Context } from 'hono';
import { choicesOf, filterOf } from './item-filter.ts';
import { PageError, PageRequest } from './request.ts';
import type { Services } from './services.ts';

const CONTENT_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
} as const;

type Format = keyof typeof CONTENT_TYPES;

/**
 * Sends the items that the list's filters pick. The file is made first and sent afterwards, so that
 * a failure is a page, and a slow browser holds no database connection.
 */
export function downloadItems(list: ItemList, { database, log, signal }: Services) {
  let turn: Promise<unknown> = Promise.resolve();

  return async (c: Context): Promise<Response> => {
    const request = new PageRequest(c.req);
    const format = formatOf(request);
    const filter = filterOf(choicesOf(request));
    const stopped = AbortSignal.any([signal, c.req.raw.signal]);
    const file = join(tmpdir(), `shelfsync-${randomUUID()}.${format}`);
    const remove = () => rm(file, { force: true }).catch(() => {});

    async function write(snapshot: Snapshot): Promise<number> {
      const cursor = await latestCursor(snapshot);
      const nos = isPlain(filter) ? undefined : (await list.find(filter)).map(({ no }) => no);
      const sources = await sourcesOf(snapshot, format, nos);
      const warn = (text: string) => log.warn({ format }, text);
      const writer = await loadWriter(format);
      const target = createWriteStream(file, { flags: 'wx', mode: 0o600 });
      await pipeline(writer(sources, { cursor, warn }), target, { signal: stopped });
      return cursor;
    }

    try {
      // One at a time, which leaves the other database connections to the syncs.
      const written = turn.then(() => database.snapshot(write));
      turn = written.catch(() => {});
      const cursor = await written;
      const headers = {
        'Content-Type': CONTENT_TYPES[format],
        'Content-Length': String((await stat(file)).size),
        'Content-Disposition': `attachment; filename="items-at-cursor-${cursor}.${format}"`,
      };
      if (c.req.method === 'HEAD') return await remove().then(() => c.body(null, 200, headers));
      const content = createReadStream(file, { signal: stopped }).once('close', remove);
      return c.body(Readable.toWeb(content) as ReadableStream, 200, headers);
    } catch (error) {
      await remove();
      throw error;
    }
  };
}

/** The item table, and for a workbook each table that relates to it. */
async function sourcesOf(snapshot: Snapshot, format: Format, nos?: string[]): Promise<Source[]> {
  const tables = await readTables(snapshot);
  const items = storedTable(tables, 'item');
  if (!items) throw new PageError(404, 'There are no items yet.');
  const related = [...tables.values()].filter(
    (table) => format === 'xlsx' && table.name !== items.name && itemFieldOf(table),
  );
  return [items, ...related].map((table) => {
    const field = table === items ? 'no' : itemFieldOf(table);
    return nos && field ? rowsWhere(snapshot, table, field, nos) : allRows(snapshot, table);
  });
}

function formatOf(request: PageRequest): Format {
  const format = request.text('format') ?? 'xlsx';
  if (format === 'csv' || format === 'xlsx') return format;
  throw new PageError(404, 'Items can be downloaded as csv or xlsx.');
}
