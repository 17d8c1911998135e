import type { Json } from './function.ts';
import type { ApiResponse } from './response.ts';

/** What a connector says about its API. The client does the rest. */
export interface Api {
  /** Every function's path is added to this, such as `https://api.example.com/stores/abc`. */
  readonly baseUrl: string;
  readonly auth?: Auth;
  /** Sent with every call to the API's own origin. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Values to mask besides those of `auth`. */
  readonly secrets?: readonly string[];
  /** Reads what is left of the rate limit, so that the next call can wait until it fits. */
  allowance?(response: ApiResponse): Allowance | undefined;
  /** A fixed limit, for an API that reports none. Calls are spread evenly. */
  readonly rateLimit?: { readonly calls: number; readonly perMs: number };
  /** Sees each response of the API's origin, whatever its status. `undefined` lets the status decide. */
  classify?(response: ApiResponse): Verdict | undefined;
  /** What the user should change, by status. It ends the error's message. */
  readonly advice?: Readonly<Record<number, string>>;
  /** How requests choose their fields. A recording from an earlier release may have others. */
  readonly fieldSelection?: 'graphql' | { readonly param: string };
}

export type Auth =
  | { readonly type: 'none' }
  | { readonly type: 'bearer'; readonly token: string }
  | { readonly type: 'basic'; readonly username: string; readonly password: string }
  | {
      readonly type: 'apiKey';
      /** The header or query parameter that carries the key. */
      readonly name: string;
      readonly key: string;
      readonly in?: 'header' | 'query';
    }
  | OAuth2
  | Login;

/** A call that trades a password for a token. It is made again when the token expires or is refused. */
export interface Login {
  readonly type: 'login';
  readonly username?: string;
  readonly password: string;
  /** Where to POST: a path that follows the base URL, or else a whole `url`. */
  readonly path?: string;
  readonly url?: string;
  /** `{ username: '{username}', password: '{password}' }` unless given. */
  readonly body?: Readonly<Record<string, Json>>;
  readonly format?: 'json' | 'form';
  /** A mutation to send. `body` is then its variables. */
  readonly graphql?: string;
  /** Where the answer has the token: in a header, or else at a path, by default `/token`. */
  readonly tokenHeader?: string;
  readonly tokenPath?: string;
  /** The path of the seconds that the token lasts. */
  readonly expiresIn?: string;
  /** A header that takes the token, instead of `Authorization: Bearer`, and any text before it. */
  readonly header?: string;
  readonly prefix?: string;
  /** Statuses besides 401 that say that the token has expired. */
  readonly renewOn?: readonly number[];
  /** What the user should change when the login is refused. */
  readonly advice?: string;
}

/** The client credentials grant. A token is renewed before it expires, and once on a 401. */
export interface OAuth2 {
  readonly type: 'oauth2';
  /** A whole URL, or a path from the root of the API's origin. */
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly scope?: string;
  /** Further fields of the token request, such as `audience`. */
  readonly params?: Readonly<Record<string, string>>;
  /** Where the id and secret go: in the form (the default), or as Basic authorization. */
  readonly credentialsIn?: 'body' | 'header';
  /** A header that takes the bare token, instead of `Authorization: Bearer`. */
  readonly header?: string;
  /** What the user should change when the token request is refused. */
  readonly advice?: string;
}

/** The state of a rate limit: a bucket that refills steadily, or a window that resets. */
export interface Allowance {
  /** Calls or cost points that are left. */
  readonly remaining: number;
  /** The most that can be left. */
  readonly capacity?: number;
  readonly restorePerSecond?: number;
  /** How long until the window resets. */
  readonly resetMs?: number;
  /** The length of a window that other apps share. When they use it, part of it is left to them. */
  readonly windowMs?: number;
  /** What this call needed to be let in. The function's next call is taken to need as much. */
  readonly cost?: number;
}

/** A failure. What it leaves out is filled in from the status, `Retry-After` and the body. */
export interface Verdict {
  /**
   * `throttled`: it had no effect; wait and send it again. `transient`: a fault that may pass.
   * `fatal`: no retry can help. Absent: the status decides, and a success stays one.
   */
  readonly kind?: 'throttled' | 'transient' | 'fatal';
  /** The store's own words. */
  readonly message?: string;
  /** How long the store asks to be left alone. */
  readonly waitMs?: number;
  /** The call asked for too much, and a smaller page may be answered. */
  readonly isTooLarge?: boolean;
  /** Becomes the error's `code`, for a caller that handles this failure. */
  readonly code?: string;
  readonly advice?: string;
}
