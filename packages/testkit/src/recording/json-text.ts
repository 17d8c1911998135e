// Rewrites JSON as text, because a trip through JavaScript values would change its numbers.

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]]|[^\s"{}[\],:]+/g;

/** A path is the keys down to a value. Arrays add nothing to it. */
export interface JsonEdits {
  omits(path: readonly string[], isText: boolean): boolean;
  text(value: string, path: readonly string[]): string;
  number(literal: string, path: readonly string[]): string;
}

/** Valid JSON, edited and indented. */
export function rewriteJson(source: string, edits: JsonEdits): string {
  const tokens = source.matchAll(TOKEN);
  const next = (): string => tokens.next().value?.[0] ?? '';

  function value(token: string, path: readonly string[], indent: string): string {
    if (token === '{') return block('{}', members(path, `${indent}  `), indent);
    if (token === '[') return block('[]', items(path, `${indent}  `), indent);
    if (token.startsWith('"')) return JSON.stringify(edits.text(JSON.parse(token), path));
    return /^[tfn]/.test(token) ? token : edits.number(token, path);
  }

  function members(path: readonly string[], indent: string): string[] {
    const lines: string[] = [];
    for (let key = next(); key !== '}'; key = next()) {
      const name: string = JSON.parse(key);
      const inner = [...path, name];
      const first = next();
      const written = value(first, inner, indent);
      if (first !== 'null' && edits.omits(inner, first.startsWith('"'))) continue;
      lines.push(`${JSON.stringify(edits.text(name, []))}: ${written}`);
    }
    return lines;
  }

  function items(path: readonly string[], indent: string): string[] {
    const lines: string[] = [];
    for (let token = next(); token !== ']'; token = next()) lines.push(value(token, path, indent));
    return lines;
  }

  return `${value(next(), [], '')}\n`;
}

function block(brackets: '{}' | '[]', lines: readonly string[], indent: string): string {
  if (lines.length === 0) return brackets;
  return `${brackets[0]}\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}${brackets[1]}`;
}
