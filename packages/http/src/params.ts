import { invalidRequest } from './errors.ts';
import type { ApiFunction, Inputs, Json, Source } from './function.ts';
import { operationOf } from './graphql.ts';
import { placeholdersOf } from './sources.ts';

/** The names of the params that a function's path, query and variables can read. */
export function paramsOf({ path, graphql, variables = [] }: ApiFunction): Set<string> {
  const sources = variables.flatMap((variable): Source[] =>
    typeof variable.name === 'string' ? [variable] : [variable, variable.name],
  );
  return new Set([
    ...placeholdersOf(path),
    ...(graphql ? operationOf(graphql).declared.map(({ name }) => name) : []),
    ...sources.flatMap(({ param }) => param ?? []),
    ...sources.flatMap(({ template = '' }) => placeholdersOf(template)),
  ]);
}

/** Adds values as params. One that the function does not read goes into the query under its name. */
export function withParams(
  fn: ApiFunction,
  inputs: Inputs,
  values: Readonly<Record<string, Json | undefined>>,
): Inputs {
  const read = paramsOf(fn);
  const unread = Object.entries(values).filter(
    ([name, value]) => !read.has(name) && value !== undefined,
  );
  const [undeclared] = fn.graphql ? unread : [];
  if (undeclared) {
    throw invalidRequest(
      `${fn.name}: its query does not declare $${undeclared[0]}. Declare it, or name the variable that is meant.`,
    );
  }
  return {
    ...inputs,
    params: { ...inputs.params, ...values },
    query: { ...inputs.query, ...Object.fromEntries(unread) },
  };
}
