import { METHODS, urlSchema } from '@shelfsync/http';
import type { MappingDefinition } from '@shelfsync/mapping';
import { freeName } from '@shelfsync/mapping/tools';
import type { ApiSet, Credential, ExportedFunction } from './export-file.ts';
import {
  CURSOR_PARAM,
  type ImportedRequest,
  importRequest,
  type RequestContext,
  SINCE_PARAM,
} from './request.ts';
import { type ImportedResponse, importResponse } from './response.ts';
import type { DraftTables } from './tables.ts';

/** What the import of all the sets adds up to. */
export interface Draft {
  readonly tables: DraftTables;
  /** By file name. */
  readonly mappings: Map<string, MappingDefinition>;
  /** What could not be carried over, or must be checked. */
  readonly notes: Set<string>;
}

/** An API set as the keys of a `rest` connection. No secret of the export is copied. */
export function importConnection(set: ApiSet, name: string, draft: Draft): object {
  const note = (text: string) => void draft.notes.add(`${name}: ${text}`);
  const secret = (what: string) => {
    const variable = freeName([name, what], new Set()).toUpperCase();
    note(`set ${variable} in .env or in the environment.`);
    return `\${${variable}}`;
  };
  const credential = set.credentials.find(({ isDefault }) => isDefault) ?? set.credentials[0];
  if (set.credentials.length > 1) note('only its default credential is carried over.');
  const baseUrl = urlSchema.safeParse(credential?.baseUrl).data ?? secret('url');
  const auth = credential && authOf(credential, secret, note);

  const functions = set.functions.flatMap((fn) => {
    const noteOnFunction = (text: string) => note(`${fn.code}: ${text}`);
    if (!METHODS.some((method) => method === fn.method)) {
      noteOnFunction(`it is left out, as the method ${fn.method} is not supported.`);
      return [];
    }
    const context = { tables: draft.tables, note: noteOnFunction, secret };
    return [[fn.code, importFunction(fn, context, draft.mappings)]];
  });
  return { connector: 'rest', baseUrl, auth, functions: Object.fromEntries(functions) };
}

function authOf(
  { type, prefix }: Credential,
  secret: RequestContext['secret'],
  note: RequestContext['note'],
): object | undefined {
  if (/bearer/i.test(type)) {
    return /^(bearer)?$/i.test(prefix)
      ? { type: 'bearer', token: secret('token') }
      : { type: 'apiKey', name: 'Authorization', key: `${prefix} ${secret('token')}` };
  }
  if (/basic/i.test(type)) {
    return { type: 'basic', username: secret('username'), password: secret('password') };
  }
  if (!/^(none)?$/i.test(type))
    note(`its authorization "${type}" is not carried over. Add "auth".`);
  return undefined;
}

function importFunction(
  fn: ExportedFunction,
  context: RequestContext,
  mappings: Draft['mappings'],
): object {
  const { note } = context;
  const request = importRequest(fn, context);
  const response = importResponse(fn, context.tables, note);
  const { path, variables } = request;
  const reads = (param: string) => variables.some((variable) => variable.param === param);
  const isPaged = fn.nextFunction === fn.code && response.cursor && reads(CURSOR_PARAM);
  const hasBody = variables.some(({ scope }) => scope === 'body');
  const headers = {
    ...(hasBody &&
      !/^(application\/json)?$/.test(fn.contentType) && { 'Content-Type': fn.contentType }),
    ...(!/^(\*\/\*)?$/.test(fn.accept) && { Accept: fn.accept }),
  };
  if (fn.isThrottled) note('its throttle is not carried over. Give the connection a "rateLimit".');
  if (fn.customCode.length > 0) note(`its custom code is left out: ${fn.customCode.join(', ')}.`);

  const keys = {
    method: fn.method,
    path,
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    body: hasBody && /xml/i.test(fn.requestFormat) ? 'xml' : undefined,
    variables: variables.length > 0 ? variables : undefined,
    paging: isPaged ? { type: 'cursor', next: response.cursor } : undefined,
    since: reads(SINCE_PARAM) ? SINCE_PARAM : undefined,
  };
  if (!response.mapping) return keys;

  const stems = [...mappings.keys()].map((name) => name.replace(/\..*/, ''));
  const file = `${freeName([fn.code], new Set(stems))}.mapping.yaml`;
  mappings.set(file, response.mapping);
  const obstacle = obstacleToSync(fn, request, response, Boolean(isPaged));
  if (obstacle) {
    note(`it is not synced, since ${obstacle}. Its mapping is in ${file}, for "shelfsync map".`);
    return keys;
  }
  const id = response.id === 'id' ? undefined : response.id;
  return { ...keys, records: response.records, id, mapping: `./${file}` };
}

/** A sync repeats a function unasked, and takes what it does not list for deleted. */
function obstacleToSync(
  fn: ExportedFunction,
  { isWhole, needsInput }: ImportedRequest,
  { cursor }: ImportedResponse,
  isPaged: boolean,
): string | undefined {
  if (fn.method !== 'GET' && !(fn.method === 'POST' && isPaged)) return 'it may change data';
  if (!isPaged && (fn.nextFunction || cursor)) return 'its paging is not carried over';
  if (!isWhole || fn.customCode.length > 0) return 'part of it is not carried over';
  if (fn.pathPrefix) return `its mapping path prefix ${fn.pathPrefix} is not carried over`;
  return needsInput ? 'it needs a param or a row' : undefined;
}
