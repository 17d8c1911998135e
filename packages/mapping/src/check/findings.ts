/** Keys and indexes that lead into a definition, such as `['mappings', 3, 'field']`. */
export type Address = readonly PropertyKey[];

/** A mapping as it was read from a file, not yet checked. `parseMapping` makes one. */
export class MappingFile {
  readonly name: string;
  readonly content: unknown;
  readonly lineOf: (address: Address) => number | undefined;
  /** It is a connector's own mapping, which its user cannot edit. */
  readonly isConnectors: boolean;

  constructor(name: string, content: unknown, lineOf: MappingFile['lineOf'], isConnectors = false) {
    this.isConnectors = isConnectors;
    this.name = name;
    this.content = content;
    this.lineOf = lineOf;
  }
}

/** Something wrong with a mapping. An error stops it from running, and a warning does not. */
export interface Finding {
  readonly severity: 'error' | 'warning';
  readonly file?: string;
  readonly line?: number;
  readonly sequence?: number;
  /** What is wrong, and the likely fix. */
  readonly message: string;
}

export function formatFinding({ file, line, sequence, message }: Finding): string {
  const where = [
    file !== undefined && (line === undefined ? file : `${file}:${line}`),
    sequence !== undefined && `sequence ${sequence}`,
  ];
  return [...where, message].filter(Boolean).join(': ');
}

/** A mapping cannot be used. It lists all that is wrong, warnings too. */
export class MappingError extends Error {
  override readonly name = 'MappingError';
  readonly code = 'MAPPING';
  readonly problems: readonly Finding[];

  constructor(findings: readonly Finding[]) {
    const lines = findings.map(
      (finding) => formatFinding(finding) + (finding.severity === 'warning' ? ' (warning)' : ''),
    );
    super(lines.join('\n'));
    this.problems = findings;
  }
}

/** A place in a definition that findings can be reported at. */
export class Site {
  private readonly findings: Finding[];
  readonly file: MappingFile | undefined;
  private readonly address: Address;
  private readonly sequence: number | undefined;

  constructor(findings: Finding[], file?: MappingFile, address: Address = [], sequence?: number) {
    this.findings = findings;
    this.file = file;
    this.address = address;
    this.sequence = sequence;
  }

  at(...keys: Address): Site {
    return new Site(this.findings, this.file, [...this.address, ...keys], this.sequence);
  }

  inRow(sequence: number | undefined): Site {
    return new Site(this.findings, this.file, this.address, sequence);
  }

  isInRowOf(other: Site): boolean {
    return this.file === other.file && this.sequence === other.sequence;
  }

  error(message: string): undefined {
    this.findings.push(this.finding('error', message));
  }

  warn(message: string): undefined {
    this.findings.push(this.finding('warning', message));
  }

  finding(severity: Finding['severity'], message: string): Finding {
    const line = this.file?.lineOf(this.address);
    return {
      severity,
      ...(this.file && { file: this.file.name }),
      ...(line !== undefined && { line }),
      ...(this.sequence !== undefined && { sequence: this.sequence }),
      message,
    };
  }
}
