export interface Template {
  /** One more than there are names: they alternate, starting with a literal. */
  readonly literals: readonly string[];
  readonly names: readonly string[];
  /** The braces that are neither doubled nor around a name. They stay in the literals. */
  readonly strays: readonly string[];
}

/** Splits text at each `{name}`. `{{` and `}}` stand for a brace. */
export function parseTemplate(text: string, namePattern = /[^{}]+/): Template {
  const [literals, names, strays]: [string[], string[], string[]] = [[''], [], []];
  const token = new RegExp(String.raw`\{\{|\}\}|\{(${namePattern.source})\}|[^{}]+|[{}]`, 'g');
  for (const [match, name] of text.matchAll(token)) {
    if (match === '{' || match === '}') strays.push(match);
    if (name === undefined) {
      literals[names.length] += match === '{{' || match === '}}' ? match.slice(1) : match;
    } else {
      names.push(name);
      literals.push('');
    }
  }
  return { literals, names, strays };
}
