import type { Call } from '@shelfsync/testkit/simulators';
import { jsonReply, type Reply } from '@shelfsync/testkit/simulators';
import {
  type DocumentNode,
  executeSync,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  parse,
  validate,
} from 'graphql';
import {
  actualCost,
  Bucket,
  MAX_QUERY_COST,
  MUTATION_COST,
  requestedCost,
  STANDARD_PLAN,
} from './cost.ts';
import type { Request } from './nodes.ts';
import type { ShopifyOptions } from './options.ts';
import { API_VERSION } from './schema.ts';
import { type Selected, selectionOf } from './selection.ts';

interface Operation {
  readonly document: DocumentNode;
  readonly variableValues: Record<string, unknown>;
  readonly fields: readonly Selected[];
  readonly isMutation: boolean;
  readonly requested: number;
}

/** The GraphQL endpoint: it checks a query, charges for it and runs it. */
export class Endpoint {
  /** The points that calls have cost so far. */
  spent = 0;
  readonly #schema: GraphQLSchema;
  readonly #rootValue: object;
  readonly #options: ShopifyOptions;
  readonly #bucket: Bucket;

  constructor(schema: GraphQLSchema, rootValue: object, options: ShopifyOptions) {
    this.#schema = schema;
    this.#rootValue = rootValue;
    this.#options = options;
    this.#bucket = new Bucket(options.plan ?? STANDARD_PLAN, options.clock ?? Date);
  }

  answer(call: Call, request: Request): Reply {
    const operation = this.#read(call);
    if ('status' in operation) return operation;

    const { requested } = operation;
    const { maxQueryCost: maxCost = MAX_QUERY_COST } = this.#options;
    if (requested > maxCost) {
      const message = `This query costs ${requested}, and one query may cost ${maxCost}.`;
      const extensions = { code: 'MAX_COST_EXCEEDED', cost: requested, maxCost };
      return this.#reply({ errors: [{ message, extensions }] });
    }
    if (requested > this.#bucket.status().currentlyAvailable) return this.throttle(call);
    return this.#run(operation, request);
  }

  throttle(call: Call): Reply {
    const operation = this.#read(call);
    const cost = this.#cost('status' in operation ? 1 : operation.requested, null);
    const errors = [{ message: 'Throttled', extensions: { code: 'THROTTLED' } }];
    return { ...this.#reply({ errors, extensions: { cost } }), throttled: true };
  }

  #run(operation: Operation, request: Request): Reply {
    const { document, variableValues, fields, isMutation, requested } = operation;
    const result = executeSync({
      schema: this.#schema,
      rootValue: this.#rootValue,
      contextValue: request,
      document,
      variableValues,
    });
    const actual = isMutation ? requested : actualCost(fields, result.data);
    this.spent += actual;
    if (this.#options.rateLimit !== false) this.#bucket.spend(actual);
    const search = request.warnings.length > 0 ? [{ warnings: request.warnings }] : undefined;
    return this.#reply({ ...result, extensions: { cost: this.#cost(requested, actual), search } });
  }

  /** Gives the operation that a call asks for, or the reply that refuses it. */
  #read({ body }: Call): Operation | Reply {
    let variableValues: Record<string, unknown>;
    let document: DocumentNode;
    try {
      const { query, variables } = JSON.parse(body.toString());
      variableValues = variables ?? {};
      document = parse(query);
    } catch (error) {
      if (error instanceof GraphQLError) return this.#refuse([error], 'PARSE_ERROR');
      return jsonReply(400, { errors: { query: 'Required parameter missing or invalid' } });
    }

    const invalid = validate(this.#schema, document);
    if (invalid.length > 0) return this.#refuse(invalid, 'undefinedField');
    const definition = getOperationAST(document);
    const declared = definition?.variableDefinitions ?? [];
    const { coerced, errors } = getVariableValues(this.#schema, declared, variableValues);
    if (errors) return this.#refuse(errors, 'INVALID_VARIABLE');

    const fields = selectionOf(this.#schema, document, coerced);
    const isMutation = definition?.operation === 'mutation';
    const requested = isMutation ? MUTATION_COST * fields.length : requestedCost(fields);
    return { document, variableValues, fields, isMutation, requested };
  }

  #refuse(errors: readonly GraphQLError[], code: string): Reply {
    return this.#reply({
      errors: errors.map(({ message, locations }) => ({
        message,
        locations,
        extensions: { code },
      })),
    });
  }

  #cost(requestedQueryCost: number, actualQueryCost: number | null): object {
    return { requestedQueryCost, actualQueryCost, throttleStatus: this.#bucket.status() };
  }

  #reply(body: object): Reply {
    const version = this.#options.apiVersion ?? API_VERSION;
    return jsonReply(200, body, { 'x-shopify-api-version': version });
  }
}
