/** Request headers in order. A name is spelled as it was last set, and matched in any letter case. */
export class HeaderList {
  readonly #entries = new Map<string, readonly [name: string, value: string]>();

  constructor(...layers: (Readonly<Record<string, string>> | undefined)[]) {
    for (const layer of layers) {
      for (const [name, value] of Object.entries(layer ?? {})) this.set(name, value);
    }
  }

  get(name: string): string | undefined {
    return this.#entries.get(name.toLowerCase())?.[1];
  }

  set(name: string, value: string): void {
    this.delete(name);
    this.#entries.set(name.toLowerCase(), [name, value]);
  }

  delete(name: string): void {
    this.#entries.delete(name.toLowerCase());
  }

  toObject(): Record<string, string> {
    return Object.fromEntries(this.#entries.values());
  }
}

/** Sent with every request. A request to another origin gets no other headers. */
export const BASIC_HEADERS = { 'User-Agent': 'shelfsync', 'Accept-Encoding': 'gzip, br' } as const;
