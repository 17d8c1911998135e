// A GraphQL function is a POST whose body holds the query, and a variable for each that it declares.

import { BodyError, parseJson } from '@shelfsync/headers';
import { isObject } from '@shelfsync/mapping';
import type { Verdict } from './api.ts';
import { invalidRequest } from './errors.ts';
import type { ApiFunction, Graphql, Inputs, Json, ValueType, Variable } from './function.ts';
import type { ApiResponse } from './response.ts';

const COMMENT_OR_STRING = /"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"|#.*/g;
/** Only in a declaration does a colon follow a variable. */
const DECLARATION = /\$(\w+)\s*:\s*([[\s]*\w+(?:\s*[!\]])*)(\s*=)?/g;
const MUTATION = /(^|\})\s*mutation\b/;

const SCALARS = new Map<string, ValueType>([
  ['Int', 'integer'],
  ['Float', 'decimal'],
  ['Boolean', 'boolean'],
  ['String', 'text'],
  ['ID', 'text'],
]);

/** The customary values of an error's `extensions.code`. Any other is final. */
const VERDICTS = new Map<Json | undefined, Verdict>([
  ['THROTTLED', { kind: 'throttled' }],
  ['RATE_LIMITED', { kind: 'throttled' }],
  ['TOO_MANY_REQUESTS', { kind: 'throttled' }],
  ['INTERNAL_SERVER_ERROR', { kind: 'transient' }],
  ['UNAUTHENTICATED', { kind: 'fatal', code: 'DENIED' }],
  ['UNAUTHORIZED', { kind: 'fatal', code: 'DENIED' }],
  ['FORBIDDEN', { kind: 'fatal', code: 'DENIED' }],
]);

interface Operation {
  readonly query: string;
  /** The function's own values. */
  readonly values: Readonly<Record<string, Json>>;
  readonly declared: readonly { name: string; type: string; isRequired: boolean }[];
  readonly isMutation: boolean;
}

export function operationOf(graphql: Graphql): Operation {
  const { query, variables: values = {} } =
    typeof graphql === 'string' ? { query: graphql } : graphql;
  const code = query.replace(COMMENT_OR_STRING, '');
  const declared = [...code.matchAll(DECLARATION)].map(([, name = '', type = '', hasDefault]) => ({
    name,
    type: type.replace(/[\s!]/g, ''),
    isRequired: type.endsWith('!') && !hasDefault,
  }));
  return { query, values, declared, isMutation: MUTATION.test(code) };
}

/** The same call as a plain function. Its own body variables come last, and so take precedence. */
export function withGraphqlBody(fn: ApiFunction, { params = {} }: Inputs): ApiFunction {
  if (fn.graphql === undefined) return fn;
  const { query, values, declared, isMutation } = operationOf(fn.graphql);
  const own = fn.variables ?? [];
  const isFilledByOwn = (place: string) =>
    own.some(({ name }) => typeof name === 'string' && name.split(/[.[]/, 2).join('.') === place);

  const variables = declared.map(({ name, type, isRequired }): Variable => {
    const place = `variables.${name}`;
    const given = Object.hasOwn(params, name) ? params[name] : undefined;
    return {
      scope: 'body',
      name: place,
      type: SCALARS.get(type),
      ifNull: isRequired && !isFilledByOwn(place) ? 'error' : 'omit',
      ...(typeof given === 'string' && !SCALARS.has(type)
        ? { value: structureIn(given, name) }
        : { param: name, value: Object.hasOwn(values, name) ? values[name] : undefined }),
    };
  });
  return {
    ...fn,
    method: fn.method ?? 'POST',
    body: 'json',
    idempotent: fn.idempotent ?? !isMutation,
    variables: [{ scope: 'body', name: 'query', value: query }, ...variables, ...own],
  };
}

/** A list or an input object that was given as text, as on the command line. */
function structureIn(text: string, name: string): Json {
  try {
    return /^\s*[[{]/.test(text) ? (parseJson(text) as Json) : text;
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    throw invalidRequest(`the value of $${name} is not JSON: ${error.message}`);
  }
}

/** Any error fails the call, even beside data: the fields that it concerns would be read as null. */
export function graphqlVerdict({ status, document }: ApiResponse): Verdict | undefined {
  const errors = isObject(document) ? document.errors : undefined;
  if (status >= 300 || !Array.isArray(errors) || errors.length === 0) return undefined;
  const known = errors.map((error) =>
    VERDICTS.get(isObject(error) && isObject(error.extensions) ? error.extensions.code : undefined),
  );
  return known.find(Boolean) ?? { kind: 'fatal' };
}
