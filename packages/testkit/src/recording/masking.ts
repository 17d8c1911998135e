import { escapeRegExp, MASK, Secrets } from '@shelfsync/http';

/** Fields that are credentials in any API. A connector's `secrets` adds to them. */
const SECRET_FIELDS = ['access_token', 'refresh_token', 'id_token', 'client_secret'];
const SECRET_HEADER = /cookie|authorization|(access|auth|csrf|xsrf|session)-token|api-?key|secret/;

/** A shorter value of a cookie or a secret field may be a plain word, such as a currency. */
const MIN_LEARNED_LENGTH = 12;

const SIGNED_URL = /https?:[^\s"'<>]+/g;
/** Parameters that come with a signature, and change each time a URL is signed. */
const SIGNING_PARAMETER =
  /([?&;](?:expires|policy|key-pair-id|\w*access(?:key)?id|x-(?:amz|goog)-(?:date|expires)|s[et])=)[^&\\]+/gi;

/** Removes secrets, found by value or by the name of their field, parameter or header. */
export class Masker {
  readonly #known: Secrets;
  readonly #learned = new Secrets();
  readonly #fields: ReadonlySet<string>;
  readonly #named: RegExp;
  readonly #keyName: string | undefined;
  readonly #credentials: RegExp;

  /** `keyName` is the header or query parameter that carries the API's key, if one does. */
  constructor(known: Secrets, fields: readonly string[], keyName: string | undefined) {
    const names = [...SECRET_FIELDS, ...fields];
    this.#known = known;
    this.#fields = new Set(names.map((name) => name.toLowerCase()));
    for (const name of names) this.#learned.addField(name);

    const name = `(?:${names.map(escapeRegExp).join('|')})`;
    const inQuery = `(?<=(?:^|[?&]|&amp;)${name}=)[^&\\s"'<>#\\\\]+`;
    const inElement = `(?<=<(?:\\w+:)?${name}(?: [^<>]{0,200})?(?<!/)>)(?:<!\\[CDATA\\[.*?\\]\\]>|[^<]+)`;
    const inAttribute = `(?<=\\s${name}=")[^"]+`;
    this.#named = new RegExp([inQuery, inElement, inAttribute].join('|'), 'gis');

    this.#keyName = keyName?.toLowerCase();
    const parameter = ['client_id', keyName ?? []].flat().map(escapeRegExp).join('|');
    this.#credentials = new RegExp(`(?<=(?:^|[?&])(?:${parameter})=)[^&]+`, 'g');
  }

  isSecret(path: readonly string[]): boolean {
    return path.some((key) => this.#fields.has(key.toLowerCase()));
  }

  isSecretHeader(name: string): boolean {
    return SECRET_HEADER.test(name) || this.#fields.has(name) || name === this.#keyName;
  }

  /** Remembers the value of a secret field, so that it is masked everywhere else too. */
  learn(value: string): void {
    if (value.length >= MIN_LEARNED_LENGTH) this.#learned.add(value);
  }

  learnFromHeader(name: string, value: string): void {
    if (!name.includes('cookie')) {
      if (this.isSecretHeader(name)) this.learn(value.replace(/^(bearer|basic) /i, ''));
      return;
    }
    // In Set-Cookie, what follows a semicolon is an attribute, such as the store's domain.
    const pairs =
      name === 'cookie' ? /(?:^|; *)[^=;]+="?([^;"]*)/g : /(?:^|, *)[^=;,\s]+="?([^;,"]*)/g;
    for (const [, cookie = ''] of value.matchAll(pairs)) this.learn(cookie);
  }

  /** Names such as `key` and `client_id` are credentials in a request, but data in a response. */
  maskRequest(text: string): string {
    return this.mask(text).replace(this.#credentials, MASK);
  }

  mask(text: string): string {
    const masked = this.#learned.mask(this.#known.mask(text)).replace(this.#named, MASK);
    if (!masked.includes(`=${MASK}`)) return masked;
    return masked.replace(SIGNED_URL, (url) =>
      url.includes(`=${MASK}`) ? url.replace(SIGNING_PARAMETER, `$1${MASK}`) : url,
    );
  }
}
