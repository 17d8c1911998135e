import { Writable } from 'node:stream';
import { UsageError } from '@shelfsync/config/errors';
import { mappingToTypeScript, mappingToYaml } from '@shelfsync/mapping/files';
import { type BufferEntry, dataBuffer, suggestMapping } from '@shelfsync/mapping/tools';
import { Printer } from '@shelfsync/output';
import { ITEM_TABLES } from '@shelfsync/tables';
import type { Invocation, Outcome } from '../../action.ts';
import { cellOf } from './cells.ts';
import { readResponse } from './inputs.ts';
import { writeOutput } from './output-file.ts';
import { findProducts } from './product-shape.ts';
import { suggestItemMapping } from './suggest-items.ts';

/** The engine fills these two fields in any table that has them. */
const RESERVED = {
  tables: ITEM_TABLES.map(({ name }) => name),
  fields: ['connection', 'sync_status'],
};

interface SuggestOptions {
  readonly output?: string;
  readonly ownTables?: boolean;
  readonly typescript?: boolean;
}

export async function suggest(
  invocation: Invocation,
  response: string,
  { output, ownTables, typescript = /\.[cm]?ts$/i.test(output ?? '') }: SuggestOptions,
): Promise<Outcome> {
  const document = await readResponse(response);
  const products = ownTables ? undefined : findProducts(document);
  const mapping = products ? suggestItemMapping(products) : suggestMapping(document, RESERVED);
  if (!mapping) {
    throw new UsageError(`${response} holds no records. Save a response that has at least one.`);
  }
  const buffer = dataBuffer(document);
  // The data buffer is a comment, so that all of standard output is a mapping file.
  const text = typescript
    ? mappingToTypeScript(mapping)
    : mappingToYaml(mapping, output ? undefined : bufferText(buffer));
  if (output) printBuffer(invocation.out, buffer);
  await writeOutput(invocation, text, output);
  if (products) {
    invocation.err.line(
      `${products.source} looks like products, so the draft fills the item tables. ` +
        'For tables of its own, add --own-tables.',
    );
  }
  return { json: { buffer, mapping } };
}

function printBuffer(out: Printer, buffer: readonly BufferEntry[]): void {
  const rows = buffer.map(({ path, type, count, sample }) => [path, type, count, cellOf(sample)]);
  out.table(['path', 'type', 'count', 'sample'], rows);
}

function bufferText(buffer: readonly BufferEntry[]): string {
  let text = '';
  const collector = new Writable({
    write(chunk: Buffer, _encoding, done) {
      text += chunk;
      done();
    },
  });
  printBuffer(new Printer(collector), buffer);
  return text.trimEnd();
}
