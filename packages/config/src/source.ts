import { readYaml, YamlError, type YamlFile } from '@shelfsync/mapping/files';
import { type Document, visit } from 'yaml';
import { ConfigError, type KeyPath } from './problems.ts';
import { Literal, mapLeaves } from './tree.ts';
import { readUserText } from './user-file.ts';

/** A config file as it was written, before any variable is filled in. */
export interface Source {
  readonly tree: unknown;
  lineOf(path: KeyPath): number | undefined;
}

// In `{ token: ${NAME} }` YAML would take the variable's braces for its own, so they are hidden
// from the parser behind two characters that Unicode reserves for such internal use.
const BRACED = /\$\{([\w :./@-]*)\}/g;
const HIDDEN = /\$\ufdd0([^\ufdd1]*)\ufdd1/g;

/** Reads YAML, or JSON, which is YAML too. */
export async function readSource(file: string): Promise<Source> {
  const text = await readUserText(file, 'the config');
  const { document, lineOf } = parse(
    text.replace(/\r\n?/g, '\n').replace(BRACED, (_, name) => `$\ufdd0${name}\ufdd1`),
    file,
  );
  restoreRawText(document);
  // The reader has already held aliases to its limits.
  return { tree: document.toJS({ maxAliasCount: -1 }) ?? {}, lineOf };
}

/** A config that a program gives, read as if it had been written to a JSON file. */
export function sourceOf(config: object): Source {
  const tree = mapLeaves(JSON.parse(JSON.stringify(config)), (leaf) =>
    typeof leaf === 'number' || typeof leaf === 'boolean' ? new Literal(leaf, String(leaf)) : leaf,
  );
  return { tree, lineOf: () => undefined };
}

function parse(text: string, file: string): YamlFile {
  try {
    return readYaml(text, file);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new ConfigError(error.faults.map(({ line, message }) => ({ file, line, message })));
  }
}

function restoreRawText(document: Document): void {
  visit(document, {
    Scalar(role, node) {
      const { value, source = String(value) } = node;
      if (typeof value === 'string') {
        node.value = value.replace(HIDDEN, (_, name) => `\${${name}}`);
      } else if (typeof value === 'number' || typeof value === 'boolean') {
        node.value = role === 'key' ? source : new Literal(value, source);
      }
    },
  });
}
