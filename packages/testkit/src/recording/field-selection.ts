// A connector asks for more fields over time. This lets an older recording answer it all the same.

import type { Api } from '@shelfsync/http';
import { type Difference, matches, type RequestParts } from './matching.ts';

const QUERY = 'body /query';
/** A variable named `query` may hold a whole query too, as it does for a bulk job. */
const NESTED_QUERY = 'body /variables/query';
const VARIABLE = /^body \/variables\/(\w+)/;

const OPERATION = /^(?:(?:query|mutation)\b\s*\w*)?(?=\s*[({])/;
const TOKEN = /"(?:[^"\\]|\\.)*"|\{time\}|[\w$]+|[^\s,]/g;

/** The differences that remain when it does not matter which fields the request asks for. */
export function ignoreFieldSelection(
  found: readonly Difference[],
  selection: NonNullable<Api['fieldSelection']>,
  recordedParts: RequestParts,
): Difference[] {
  if (selection !== 'graphql') {
    return found.filter(({ part }) => part !== `query ${selection.param}`);
  }
  const declared: string[] = recordedParts.get(QUERY)?.match(/(?<=\$)\w+/g) ?? [];
  return found.filter(({ part, sent = '', recorded = '' }) => {
    const variable = VARIABLE.exec(part)?.[1];
    // A variable that the recorded query did not have belongs to a new field.
    if (variable !== undefined && !declared.includes(variable)) return false;
    return !([QUERY, NESTED_QUERY].includes(part) && isSameOperation(sent, recorded));
  });
}

/** The name must be the same, and each recorded root field must be sent with the same arguments. */
function isSameOperation(sent: string, recorded: string): boolean {
  const name = OPERATION.exec(recorded)?.[0];
  if (name === undefined || name !== OPERATION.exec(sent)?.[0]) return false;
  const [sentFields, recordedFields] = [rootFields(sent), rootFields(recorded)];
  return (
    recordedFields.length > 0 &&
    recordedFields.every((field) => sentFields.some((other) => matches(other, field)))
  );
}

/** The operation's top-level fields with their arguments, such as `products ( first : $first )`. */
function rootFields(query: string): string[] {
  const fields: string[][] = [];
  let braces = 0;
  let parentheses = 0;
  for (const [token] of query.matchAll(TOKEN)) {
    if (token === '(') parentheses++;
    if (parentheses > 0) {
      if (braces === 1) fields.at(-1)?.push(token);
    } else if (token === '{') braces++;
    else if (token === '}') braces--;
    else if (braces === 1) fields.push([token]);
    if (token === ')') parentheses--;
  }
  return fields.map((tokens) => tokens.join(' '));
}
