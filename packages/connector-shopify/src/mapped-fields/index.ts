// Makes a stream's queries follow its mapping: a field that a row reads is asked for.
import { type Context, type Page, valueAt } from '@shelfsync/connector-kit';
import { didYouMean, type MappedContext } from '@shelfsync/connector-kit/source-reads';
import { AddedLists } from './added-lists.ts';
import { type FieldPlan, planFields, type RecordQuery } from './plan.ts';
import { mergeSelection, parseSelection, printSelection, selectionAt } from './selection.ts';

export type { RecordQuery } from './plan.ts';

/** A field as Shopify's errors name it: in quotes, or in "Access denied for NAME field". */
const NAMED = /['"`](\w+)['"`]|for (\w+) field/g;

export class MappedFields {
  readonly #context: Context;
  readonly #list: string;
  readonly #plan: FieldPlan;

  constructor(context: MappedContext, query: RecordQuery) {
    this.#context = context;
    this.#list = query.list;
    this.#plan = planFields(context.readsOf?.(query.list) ?? [], query);
  }

  /** A selection, with what the mapping adds to it. `path` leads to it from the record. */
  select(selection: string, ...path: string[]): string {
    const added = selectionAt(this.#plan.selection, path);
    if (!added?.size) return selection;
    return printSelection(mergeSelection(parseSelection(selection), added));
  }

  /** Completes each page's records, and puts a refusal of a field down to the row that reads it. */
  async *follow(pages: AsyncIterable<Page>): AsyncGenerator<Page> {
    const lists = new AddedLists(this.#context, this.#plan);
    try {
      for await (const page of pages) {
        const records = valueAt(page.document ?? null, `/data/${this.#list}/nodes`);
        if (Array.isArray(records)) await lists.fill(records);
        yield page;
      }
    } catch (error) {
      throw this.blame(error) ?? error;
    }
  }

  /** The error of the row that an error of Shopify's is about, if it is about one. */
  blame(error: unknown): Error | undefined {
    if (!(error instanceof Error) || 'problems' in error) return undefined;
    const names = [...error.message.matchAll(NAMED)].map(([, quoted, denied]) => quoted ?? denied);
    const [field] = names.flatMap((name) => this.#plan.fields.filter((it) => it.name === name));
    if (!field) return undefined;
    const advice = didYouMean(field.name, field.neighbours) ?? 'Correct the row, or remove it.';
    return field.read.error(
      `Shopify does not give ${field.name}, which this row reads. ${advice} (${error.message})`,
    );
  }
}
