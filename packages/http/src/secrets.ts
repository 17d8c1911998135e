export const MASK = '***';

/** A shorter value is no real secret, and masking it would make messages unreadable. */
const MIN_LENGTH = 4;
/** A shorter secret may well be part of an ordinary word, so it is masked only where it stands alone. */
const MIN_LENGTH_INSIDE_WORDS = 8;

const SECRET_FIELDS = ['access_token', 'refresh_token', 'id_token', 'client_secret'];

/** Query parameters that sign a URL. In JSON the `&` before one may be written `\u0026`. */
const SIGNATURE =
  /((?:^|[?&]|&amp;|\\u0026)(?:[\w-]{0,32}(?:signature|credential|security-token|secret)|sig|access_token|api_?key)=)[^&\s"'<>\\#]+/gi;
const URL_PASSWORD = /(:\/\/[^\s/:@"]{0,256}:)[^\s/@"]{1,256}@/g;

const SECRET_NAME =
  /^(cookie|key|(.*[-_])?authorization)$|(token|secret|password|(api|access|auth|subscription)[-_]?key)$/i;

/** Whether a header or parameter of this name plainly carries a credential. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** The values that must reach no log, error, database or recording. */
export class Secrets {
  readonly #forms = new Set<string>();
  readonly #fields = new Set(SECRET_FIELDS);
  #valuePattern: RegExp | undefined;
  #fieldPattern: RegExp | undefined;

  constructor(values: Iterable<string> = []) {
    for (const value of values) this.add(value);
  }

  /** Adds a value, and the forms that it takes in URLs, JSON, HTML and base64. */
  add(value: string | undefined): void {
    if (value === undefined || value.length < MIN_LENGTH || this.#forms.has(value)) return;
    for (const form of formsOf(value)) this.#forms.add(form);
    this.add(/^(?:Bearer|Basic|Token) +(.+)/i.exec(value)?.[1]);
    this.#valuePattern = undefined;
  }

  /** Names a JSON field whose text is secret wherever it appears. */
  addField(name: string): void {
    this.#fields.add(name);
    this.#fieldPattern = undefined;
  }

  /** The text with every secret and URL signature replaced. */
  mask(text: string): string {
    this.#fieldPattern ??= fieldPattern(this.#fields);
    return this.maskValues(text)
      .replace(this.#fieldPattern, `$1"${MASK}"`)
      .replace(SIGNATURE, `$1${MASK}`)
      .replace(URL_PASSWORD, `$1${MASK}@`);
  }

  /**
   * Data as JSON, to be mapped again later. Only its strings are masked, so that it still parses,
   * and a signed URL in it stays whole, as it does in the rows.
   */
  stringify(data: unknown): string {
    return JSON.stringify(data, (key, value: unknown) => {
      if (typeof value !== 'string') return value;
      return this.#fields.has(key) ? MASK : this.maskValues(value);
    });
  }

  /** Replaces only the values that were added. */
  maskValues(text: string): string {
    if (this.#forms.size === 0) return text;
    this.#valuePattern ??= valuePattern(this.#forms);
    return text.replace(this.#valuePattern, MASK);
  }
}

function formsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  const inJson = JSON.stringify(value).slice(1, -1);
  const inUrl = encodeURIComponent(bytes.toString());
  return [
    value,
    inJson,
    inJson.replaceAll('/', '\\/'),
    inUrl,
    inUrl.replaceAll('%3A', ':').replaceAll('%2C', ',').replaceAll("'", '%27'),
    new URLSearchParams({ '': value }).toString().slice(1),
    value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    bytes.toString('base64'),
    bytes.toString('base64url'),
  ];
}

function valuePattern(forms: ReadonlySet<string>): RegExp {
  const longestFirst = [...forms].sort((a, b) => b.length - a.length);
  const choices = longestFirst.map((form) =>
    form.length < MIN_LENGTH_INSIDE_WORDS
      ? `(?<![A-Za-z0-9])${escapeRegExp(form)}(?![A-Za-z0-9])`
      : escapeRegExp(form),
  );
  return new RegExp(choices.join('|'), 'g');
}

function fieldPattern(names: ReadonlySet<string>): RegExp {
  const name = [...names].map(escapeRegExp).join('|');
  return new RegExp(String.raw`("(?:${name})"\s*:\s*)"[^"\\]*(?:\\.[^"\\]*)*"`, 'g');
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
