import type { Json } from '@shelfsync/mapping';

export type { Json };

export const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export const BODY_FORMATS = ['json', 'xml', 'form', 'multipart', 'file'] as const;
export const SCOPES = ['path', 'query', 'header', 'contentHeader', 'body'] as const;
export const VALUE_TYPES = ['text', 'integer', 'decimal', 'boolean'] as const;

export type Method = (typeof METHODS)[number];
export type BodyFormat = (typeof BODY_FORMATS)[number];
export type Scope = (typeof SCOPES)[number];
export type ValueType = (typeof VALUE_TYPES)[number];

/** A list is joined with commas. `null` and `undefined` are left out. */
export type Query = Readonly<Record<string, Json | readonly Json[] | undefined>>;

/** A GraphQL document, alone or with values for its variables. */
export type Graphql =
  string | { readonly query: string; readonly variables?: Readonly<Record<string, Json>> };

/** One operation of an API. */
export interface ApiFunction {
  /** Names it in messages and errors. */
  readonly name: string;
  /** GET unless given. */
  readonly method?: Method;
  /** Follows the base URL. A path variable, or else a param, fills each `{name}`. */
  readonly path: string;
  readonly query?: Query;
  readonly headers?: Readonly<Record<string, string>>;
  readonly variables?: readonly Variable[];
  /** Defaults for a call's params. */
  readonly params?: Inputs['params'];
  /** Makes it a GraphQL POST. Params fill the variables that it declares, and `errors` fail it. */
  readonly graphql?: Graphql;
  /** Unless given: JSON for values, the file itself for a file, and multipart for both. */
  readonly body?: BodyFormat;
  /** `extended` writes a part's file name as `filename*`, for a server that cannot read UTF-8. */
  readonly filenames?: 'utf-8' | 'extended';
  /** Whether sending it twice does no harm. True unless the method is POST or PATCH. */
  readonly idempotent?: boolean;
  /** Its share of the rate limit, until the API reports it. 1 unless given. */
  readonly cost?: number;
  /** Statuses besides 2xx that are an answer and not a failure, unless `classify` says `fatal`. */
  readonly allowStatus?: readonly number[];
  /** Unless this is `anything`, a success that holds neither JSON nor XML is a fault. */
  readonly expects?: 'document' | 'anything';
  /** Sends no credentials and none of the API's headers, and allows a URL on another origin. */
  readonly anonymous?: boolean;
}

/** What differs from one call of a function to the next. */
export interface Inputs {
  /** For variables and templates, and for `{name}` in the path. */
  readonly params?: Readonly<Record<string, Json | undefined>>;
  /** Each replaces the function's own parameter of that name. */
  readonly query?: Query;
  readonly headers?: Readonly<Record<string, string>>;
  /** The JSON body, or the fields of a form, XML or multipart body, in order. */
  readonly body?: Readonly<Record<string, unknown>> | readonly unknown[];
  /** The body itself, or the parts that follow the fields of a multipart body. */
  readonly files?: readonly FileInput[];
  readonly rows?: readonly StoredRow[];
  /** Replaces the function's path and query, as a next-page link or an upload target does. */
  readonly url?: string;
  /** This call's share of the rate limit, when it differs from the function's last. */
  readonly cost?: number;
  /** Gives inputs that ask for less, to send instead of a call that is too much for the server. */
  smaller?(cause: Overload): Inputs | undefined;
  /** Lowers the client's cap on the size of the response. */
  readonly maxBytes?: number | undefined;
  /**
   * Keeps a 200's body as bytes until it is read, since a document takes several times the memory.
   * A body that cannot be decoded then has no document, and is not asked for again.
   */
  readonly decodeLazily?: boolean;
}

/** The call was refused for its size, or it timed out or failed twice. */
export type Overload = 'tooLarge' | 'failing';

export interface FileInput {
  readonly path: string;
  /** The part's name: `file` unless given. */
  readonly name?: string;
  /** The last segment of the path unless given. */
  readonly filename?: string;
  /** Told from the file name unless given. */
  readonly type?: string;
}

export interface StoredRow {
  readonly table: {
    readonly no: number;
    readonly name: string;
    readonly fields: readonly { readonly no: number; readonly name: string }[];
  };
  /** By field name. */
  readonly values: Readonly<Record<string, Json | undefined>>;
}

/** Where a value comes from. A `template` or a `processor` may build on one of the others. */
export interface Source {
  readonly value?: Json;
  readonly param?: string;
  readonly row?: { readonly table: number | string; readonly field?: number | string };
  /** Text in which `{name}` is a param or a row's field, and `{table.field}` a field of that row. */
  readonly template?: string;
  readonly processor?: string;
  /** For the processor. */
  readonly options?: Json;
}

/** One value of a request. */
export interface Variable extends Source {
  /** Variables are applied in this order; without it, in the order written. */
  readonly sequence?: number;
  readonly scope: Scope;
  readonly name: string | Source;
  readonly type?: ValueType;
  /** `omit` unless given. A path cannot do without its value. */
  readonly ifNull?: 'omit' | 'empty' | 'error';
  /** Masks the value wherever it would be shown. A header named like a credential is so anyway. */
  readonly secret?: boolean;
  /** In a multipart body: this part is the call's next file, and the last such takes the rest. */
  readonly file?: boolean;
  /** In a multipart body: the part's type. */
  readonly contentType?: string;
}

/** A plugin's function. It gets the value of the variable's other source, or null. */
export type VariableProcessor = (value: Json, context: ProcessorContext) => unknown;

/** It has all that a mapping's processor is given, so one function can serve both. */
export interface ProcessorContext {
  /** The values of the variable's row, or else of the call's first row, or else null. */
  readonly element: Json;
  /** The variable's own `options`. */
  readonly options: Json | undefined;
  /** The call's params. */
  readonly parameters: Readonly<Record<string, Json>>;
  /** The values of each row that the call was given, by table name. */
  readonly rows: Readonly<Record<string, StoredRow['values']>>;
}
