// People's details belong in the fields marked `personal`. This keeps them out of all else.
import { MASK, type Message } from '@shelfsync/http';
import { isObject, type Json, type Problem, type Row, type Table } from '@shelfsync/mapping';

/** A stream's `personalFields`: keys at any depth, or with a leading slash only at the top. */
export type PersonalFields = readonly string[];

const PERSONAL_REASON =
  'the value, which is personal and so not shown, does not fit its row. Correct it in the store, or change the row.';
const WITHHELD = '(This body is not kept: it may hold personal data, and cannot be masked.)';

/** Whether the value under these keys is a person's. Places in lists are no part of a path. */
export function isPersonalPath(fields: PersonalFields, path: readonly string[]): boolean {
  return fields.includes(`/${path[0]}`) || path.some((key) => fields.includes(key));
}

/** A copy without the personal keys. */
export function withoutPersonal(fields: PersonalFields, document: Json): Json {
  return fields.length === 0 ? document : replacePersonal(fields, document, () => undefined);
}

/** A call as it may be logged. */
export function maskPersonalMessage(fields: PersonalFields, message: Message): Message {
  if (fields.length === 0) return message;
  return {
    ...message,
    bodies() {
      const { response, ...others } = message.bodies();
      return { ...others, response: response && maskPersonalBody(fields, response) };
    },
  };
}

export function maskPersonalBody(fields: PersonalFields, body: string): string {
  if (!mentionsPersonal(fields, body)) return body;
  try {
    return JSON.stringify(replacePersonal(fields, JSON.parse(body), (value) => value && MASK));
  } catch {
    return WITHHELD;
  }
}

function mentionsPersonal(fields: PersonalFields, text: string): boolean {
  return fields.some((field) => text.includes(`"${field.replace(/^\//, '')}"`));
}

/** A problem quotes its value, perhaps cut or changed, so one with a personal path gets a plainer reason. */
export function withoutPersonalValues(
  fields: PersonalFields,
  problems: readonly Problem[],
): readonly Problem[] {
  return problems.map(({ ...problem }) => {
    const keys = problem.path.split('/').filter((key) => !/^\d*$/.test(key));
    if (!isPersonalPath(fields, keys)) return problem;
    delete problem.value;
    return { ...problem, reason: PERSONAL_REASON };
  });
}

/** Null clears the personal fields of a stored row, and `undefined` leaves them as they are. */
export function setPersonalFields({ fields }: Table, values: Row, value: null | undefined): Row {
  for (const { name, personal } of fields) if (personal) values[name] = value;
  return values;
}

function replacePersonal(
  fields: PersonalFields,
  value: Json,
  replace: (personal: Json) => Json | undefined,
  isTop = true,
): Json {
  if (Array.isArray(value))
    return value.map((item) => replacePersonal(fields, item, replace, isTop));
  if (!isObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, inner]) => {
    const isPersonal = fields.includes(key) || (isTop && fields.includes(`/${key}`));
    const kept = isPersonal ? replace(inner) : replacePersonal(fields, inner, replace, false);
    return kept === undefined ? [] : [[key, kept]];
  });
  return Object.fromEntries(entries);
}
