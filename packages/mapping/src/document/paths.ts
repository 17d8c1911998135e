/** One step of a path, with all that can be known about it before there is a document. */
export interface Segment {
  readonly name: string;
  /** The same thing in the other format: `id` and `@id`, or a name less its namespace prefix. */
  readonly alternateName: string;
  /** The item of a list that it picks, if it is a number. */
  readonly index: number | undefined;
  /** What it picks a list's items by, if it is `[key=value]` once or several times. */
  readonly tests: readonly ValueTest[] | undefined;
  /** Every object inherits this name, as it does `constructor`. */
  readonly isInherited: boolean;
  /** It reads like the name of the previous segment's items: `variants/variant`, `data/product`. */
  readonly namesItem: boolean;
  /** The previous segment has named the item already, so this one is a key: `line/parts`. */
  readonly followsItem: boolean;
  /** What it adds to a place in the document: `/name`. */
  readonly suffix: string;
}

export interface ValueTest {
  readonly key: readonly string[];
  readonly value: string;
}

const LIST_WORDS = new Set(['data', 'items', 'nodes', 'records', 'results', 'rows', 'value']);

const TEST = String.raw`\[([^[\]=]+)=\s*("[^"]*"|'[^']*'|[^\]]*)\s*\]`;
const SELECTOR = new RegExp(`^(?:${TEST})+$`);
const NAME = new RegExp(`(?:${TEST})+|(?:(?!${TEST})[^/])+`, 'g');
const BRACKET_OF_TEST = new RegExp(String.raw`(?=${TEST})\[`, 'g');

/** Whether a name is a key or an index, as against `[key=value]`. */
export function isKey(name: string): boolean {
  return !name.startsWith('[') || !SELECTOR.test(name);
}

/**
 * `[key=value]` is a name of its own. In a key, `~1` stands for a slash and `~0` for a tilde, as in
 * a JSON Pointer, and `~2` for a bracket.
 */
export function splitPath(path: string): string[] {
  return (path.trim().match(NAME) ?? []).map((name) =>
    isKey(name) ? name.replaceAll('~1', '/').replaceAll('~2', '[').replaceAll('~0', '~') : name,
  );
}

export function joinPath(names: readonly string[]): string {
  const escaped = (name: string) =>
    name.replaceAll('~', '~0').replaceAll('/', '~1').replace(BRACKET_OF_TEST, '~2');
  const parts = names.map((name, depth) =>
    isKey(name) ? `/${escaped(name)}` : depth === 0 ? `/${name}` : name,
  );
  return parts.join('') || '/';
}

export function testsOf(name: string): ValueTest[] | undefined {
  if (isKey(name)) return undefined;
  return [...name.matchAll(new RegExp(TEST, 'g'))].map(([, key = '', value = '']) => ({
    key: splitPath(key),
    value: value.trim().replace(/^(["'])(.*)\1$/s, '$2'),
  }));
}

/** A path without its `[key=value]`, and then the path of each key that those compare. */
export function plainPaths(names: readonly string[]): string[][] {
  const compared = names.flatMap((name, depth) =>
    (testsOf(name) ?? []).map(({ key }) => [...names.slice(0, depth).filter(isKey), ...key]),
  );
  return [names.filter(isKey), ...compared];
}

export function isAbsolute(path: string): boolean {
  return path.trimStart().startsWith('/');
}

/** The names from the top of the document, for a path that may be relative to `base`. */
export function resolvePath(path: string, base: readonly string[]): string[] {
  const names = isAbsolute(path) ? [] : [...base];
  for (const name of splitPath(path)) {
    if (name === '..') names.length = Math.max(names.findLastIndex(isKey), 0);
    else if (name !== '.') names.push(name);
  }
  return names;
}

export function sharedDepth(a: readonly string[], b: readonly string[]): number {
  const differing = a.findIndex((name, depth) => name !== b[depth]);
  return differing === -1 ? a.length : differing;
}

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return sharedDepth(prefix, path) === prefix.length;
}

/** Whether `list` reads like the plural of `item`. */
export function isPluralOf(list: string, item: string): boolean {
  const [plural, singular] = [list.toLowerCase(), item.toLowerCase()];
  const stem = singular.replace(/y$/, 'ie');
  return [`${singular}s`, `${singular}es`, `${stem}s`, `${singular}list`, `${singular}_list`].some(
    (ending) => plural.endsWith(ending),
  );
}

export function isListName(name: string): boolean {
  return /(s|data|list|\*)$/i.test(name);
}

export function alternateNameOf(name: string): string {
  if (name.includes(':')) return name.replace(/[^@:]*:/, '');
  return name.startsWith('@') ? name.slice(1) : `@${name}`;
}

export function toSegments(names: readonly string[]): Segment[] {
  return names.map((name, depth) => {
    const previous = names[depth - 1] ?? '';
    const list = names[depth - 2] ?? '';
    const alternateName = alternateNameOf(name);
    return {
      name,
      alternateName,
      index: /^\d+$/.test(name) ? Number(name) : undefined,
      tests: testsOf(name),
      isInherited: name in Object.prototype || alternateName in Object.prototype,
      namesItem: name === '*' || LIST_WORDS.has(previous) || isPluralOf(previous, name),
      followsItem:
        isPluralOf(list, previous) ||
        (LIST_WORDS.has(list) && !previous.endsWith('s') && /[^s]s$/.test(name)),
      suffix: joinPath([name]),
    };
  });
}
