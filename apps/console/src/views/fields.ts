// Stored rows, with the mapping row and source path behind each field.
import type { Field, Json, Row, Table } from '@shelfsync/mapping';
import type { Connection } from '@shelfsync/sync';
import { html } from 'hono/html';
import { mappingRowLink } from '../links.ts';
import { ruleOf } from '../mapping-rows.ts';
import { type FieldSource, fieldSourcesOf, unmappedOrigin } from '../provenance.ts';
import { type Content, code, type Html, muted, pathCode } from './components.ts';
import { type Column, table } from './table.ts';
import { decimalValue, storedValue } from './value.ts';

/** A field, or one key of a JSON field that several Elements compose. */
interface Entry {
  readonly name: string;
  readonly value: Content;
  readonly origin: Content;
}

const NAME: Column<Entry> = { heading: 'Field', cell: ({ name }) => code(name), look: 'name' };
const VALUE: Column<Entry> = {
  heading: 'Value',
  cell: ({ value }) => value,
  look: 'prose',
};
const ORIGIN: Column<Entry> = {
  heading: 'Mapping row and source',
  cell: ({ origin }) => origin,
  look: 'prose',
};

/** One row, a field to a line. With no connection that writes it, there is no origin to show. */
export function fieldsTable(stored: Table, row: Row, writer: Connection | undefined): Html {
  const entries = stored.fields.flatMap((field) => entriesOf(stored, field, row, writer));
  const columns = writer ? [NAME, VALUE, ORIGIN] : [NAME, VALUE];
  return table(`Fields of ${stored.name}`, columns, entries, 'stacked fields');
}

/** Many rows side by side, with the origins of their fields folded away below. */
export function rowsTable(
  stored: Table,
  rows: readonly Row[],
  writers: readonly Connection[],
): Html {
  const fields = stored.fields.filter(
    ({ name, relation }) => name !== 'connection' && relation !== 'item.no',
  );
  const columns = fields.map((field) => ({
    heading: field.name,
    cell: (row: Row) => valueView(field, row),
    look: field.type === 'decimal' || field.type === 'integer' ? 'number' : '',
  }));
  const origins = writers.map((writer) => {
    const entries = fields.flatMap((field) => entriesOf(stored, field, {}, writer));
    return html`<details class="more">
      <summary>Where ${writer.name} gets these fields</summary>
      ${table(`Origins of ${stored.name}`, [NAME, ORIGIN], entries, 'stacked fields')}
    </details>`;
  });
  return html`${table(`Rows of ${stored.name}`, columns, rows, 'rows')}${origins}`;
}

function entriesOf(stored: Table, field: Field, row: Row, writer?: Connection): Entry[] {
  const fillers = writer ? fieldSourcesOf(writer, stored.name, field.name) : [];
  const mappedKeys = fillers.flatMap(({ key }) => key ?? []);
  const originOf = (own: FieldSource[]) =>
    own.length > 0 ? own.map(fieldSourceView) : muted(unmappedOrigin(field));
  if (mappedKeys.length === 0) {
    return [{ name: field.name, value: valueView(field, row), origin: originOf(fillers) }];
  }

  const members = new Map<string, Json>(Object.entries(row[field.name] ?? {}));
  return [...new Set([...mappedKeys, ...members.keys()])].map((key) => ({
    name: `${field.name}.${key}`,
    value: storedValue(members.get(key)),
    origin: originOf(fillers.filter((filler) => filler.key === key)),
  }));
}

function valueView({ name, type }: Field, row: Row): Content {
  return type === 'decimal' ? decimalValue(row[name]) : storedValue(row[name]);
}

function fieldSourceView({ connection, mapping, sequence, file, sources, row }: FieldSource): Html {
  const paths = sources.map((source) => pathCode(source));
  return html`<div class="filler">
    <a class="sequence" href="${mappingRowLink(connection, mapping, { sequence, file })}"
      title="${ruleOf(row) || 'Show this mapping row'}">${sequence}</a>
    <div>${paths.length > 0 ? paths : code(ruleOf(row))}</div>
  </div>`;
}
