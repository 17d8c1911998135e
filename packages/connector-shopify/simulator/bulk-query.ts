import type { Product } from '@shelfsync/testkit/simulators';
import { seededRandom } from '@shelfsync/testkit/simulators';
import {
  type DocumentNode,
  executeSync,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  parse,
  validate,
} from 'graphql';
import { connection } from './connection.ts';
import { productNode, type Request } from './nodes.ts';
import type { BulkOptions } from './options.ts';
import { child, descendants, type Selected, selectionOf } from './selection.ts';

const MAX_CONNECTIONS = 5;
const MAX_NESTING = 2;
const PRODUCTS_PER_BATCH = 100;

export interface BulkQuery {
  readonly schema: GraphQLSchema;
  readonly document: DocumentNode;
  readonly root: Selected;
}

type Line = Record<string, unknown>;

/** Throws a `GraphQLError` for a query that Shopify would refuse to run in bulk. */
export function parseBulkQuery(schema: GraphQLSchema, source: string): BulkQuery {
  const document = parse(source);
  const [invalid] = validate(schema, document);
  if (invalid) throw invalid;
  if (getOperationAST(document)?.operation !== 'query') refuse('must be a query');

  const fields = selectionOf(schema, document);
  const connections = connectionsIn(fields);
  if (connections.length > MAX_CONNECTIONS) refuse(`may have ${MAX_CONNECTIONS} connections`);
  checkConnections(fields, 0);
  const [root] = fields;
  if (root?.name !== 'products' || fields.length > 1) refuse('is simulated for `products` alone');
  return { schema, document, root };
}

function checkConnections(fields: readonly Selected[], depth: number): void {
  for (const field of fields) {
    if (!field.isConnection) {
      const nests = connectionsIn(field.children).length > 0;
      if (nests && field.isList) refuse('cannot have a connection inside a list');
      checkConnections(field.children, depth);
      continue;
    }
    const node = nodeOf(field);
    if (!node || child(field, 'nodes')) refuse(`must select ${field.name} by edges and node`);
    if (depth > MAX_NESTING) refuse(`may nest connections ${MAX_NESTING} deep`);
    if (connectionsIn(node.children).length > 0 && child(node, 'id')?.key !== 'id') {
      refuse(`must select the id of ${field.name}`);
    }
    checkConnections(node.children, depth + 1);
  }
}

function refuse(rule: string): never {
  throw new GraphQLError(`A bulk query ${rule}.`);
}

function connectionsIn(fields: readonly Selected[]): Selected[] {
  return descendants(fields).filter((field) => field.isConnection);
}

function nodeOf(field: Selected): Selected | undefined {
  return child(child(field, 'edges'), 'node');
}

/** How many lines the products give, without running the query. */
export function countLines({ root }: BulkQuery, products: readonly Product[]): number {
  const lists = connectionsIn(root.children).map(({ name }) => name);
  let count = 0;
  for (const { variants, images, fields } of products) {
    const lengths: Readonly<Record<string, number>> = {
      variants: variants.length,
      media: images.length,
      metafields: fields.length,
    };
    count += lists.reduce((sum, name) => sum + (lengths[name] ?? 0), 1);
  }
  return count;
}

/** The result's lines, a batch at a time, so that a large catalogue is never held as text. */
export function* resultLines(
  query: BulkQuery,
  products: readonly Product[],
  request: Request,
  order: BulkOptions['order'] = 'interleaved',
): Generator<Line[]> {
  function* batches(): Generator<Line[]> {
    for (let start = 0; start < products.length; start += PRODUCTS_PER_BATCH) {
      yield runBatch(query, products.slice(start, start + PRODUCTS_PER_BATCH), request);
    }
  }
  const children = (lines: Line[]): Line[] => lines.filter((line) => '__parentId' in line);
  const parents = (lines: Line[]): Line[] => lines.filter((line) => !('__parentId' in line));

  switch (order) {
    case 'grouped':
      return yield* batches();
    case 'interleaved':
      for (const lines of batches()) yield [...parents(lines), ...children(lines)];
      return;
    case 'children-first':
      for (const lines of batches()) yield children(lines);
      for (const lines of batches()) yield parents(lines);
      return;
    case 'shuffled':
      yield shuffled([...batches()].flat());
  }
}

function runBatch(query: BulkQuery, products: readonly Product[], request: Request): Line[] {
  const { data, errors } = executeSync({
    schema: query.schema,
    document: query.document,
    rootValue: { products: connection(products, {}, request, productNode) },
    contextValue: request,
  });
  if (errors) throw errors[0];
  return flatten(query.root, data?.[query.root.key]);
}

/** Gives each node of a connection a line of its own, followed by those of its children. */
function flatten(field: Selected, value: unknown, parentId?: unknown): Line[] {
  const nested = nodeOf(field)?.children.filter(({ isConnection }) => isConnection) ?? [];
  return (value as { edges: { node: Line }[] }).edges.flatMap(({ node }) => {
    const line: Line = parentId === undefined ? { ...node } : { ...node, __parentId: parentId };
    for (const { key } of nested) line[key] = undefined;
    return [line, ...nested.flatMap((list) => flatten(list, node[list.key], node.id))];
  });
}

/** A gallery keeps its order, as the rows of every connection do in a real file. */
function shuffled(lines: readonly Line[]): Line[] {
  const random = seededRandom(lines.length);
  const isMedia = ({ id }: Line): boolean => String(id).includes('/MediaImage/');
  const media = lines.filter(isMedia).reverse();
  return lines
    .map((line) => ({ line, place: random.integer(0, 2 ** 30) }))
    .sort((a, b) => a.place - b.place)
    .map(({ line }) => (isMedia(line) && media.pop()) || line);
}
