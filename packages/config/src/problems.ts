/** The keys and indexes that lead to a value in the config file. */
export type KeyPath = readonly (string | number)[];

export interface ConfigProblem {
  readonly file: string;
  readonly line?: number;
  /** Such as `connections.web.accessToken`. */
  readonly key?: string;
  /** What is wrong and what to do. It never quotes a value that could be a secret. */
  readonly message: string;
}

/** Everything that is wrong with a config, at once. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  readonly code = 'CONFIG';
  readonly problems: readonly ConfigProblem[];

  constructor(problems: readonly ConfigProblem[]) {
    const lines = problems.map(({ file, line, key, message }) =>
      [line ? `${file}:${line}` : file, key, message].filter(Boolean).join(': '),
    );
    super(lines.length > 1 ? [`${lines.length} problems`, ...lines].join('\n  ') : lines[0]);
    this.problems = problems;
  }
}

function keyName(path: KeyPath): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${part}`));
  return parts.join('').replace(/^\./, '');
}

/** Collects problems. Only a key's first is kept, since later ones follow from it. */
export class Problems {
  readonly #file: string;
  readonly #lineOf: (path: KeyPath) => number | undefined;
  readonly #reported = new Set<string>();
  readonly #causes = new Map<string, string>();
  readonly #found: ConfigProblem[] = [];

  constructor(file: string, lineOf: (path: KeyPath) => number | undefined) {
    this.#file = file;
    this.#lineOf = lineOf;
  }

  add(path: KeyPath, message: string, shownPath: KeyPath = path): void {
    if (this.#reported.has(keyName(path))) return;
    this.suppress(path);
    const [line, key] = [this.#lineOf(path), keyName(shownPath)];
    this.#found.push({
      file: this.#file,
      ...(line && { line }),
      ...(key && { key }),
      message: this.#causes.get(keyName(path)) ?? message,
    });
  }

  /** Sets the message to use if this key has a problem later. */
  setCause(path: KeyPath, cause: string): void {
    this.#causes.set(keyName(path), cause);
  }

  /** Ignores any further problem with this key. */
  suppress(path: KeyPath): void {
    this.#reported.add(keyName(path));
  }

  get any(): boolean {
    return this.#found.length > 0;
  }

  toError(): ConfigError {
    return new ConfigError(this.#found.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
}
