/** What each search field reads from a row. A number is a time, and a bigint an id. */
export type SearchFields<Row> = Readonly<Record<string, (row: Row) => string | number | bigint>>;

export interface SearchWarning {
  readonly field: string;
  readonly message: string;
  readonly code: string;
}

type Test<Row> = (row: Row) => boolean;

const TERM = /(\w+):(>=|<=|>|<)?(?:'([^']*)'|"([^"]*)"|([^\s()]+))/g;

/**
 * Reads `field:value` terms joined by AND and OR. As in Shopify, no search is an error: an unknown
 * field is left out with a warning, and a timestamp without quotes matches nothing.
 */
export function parseSearch<Row>(
  query: string | null | undefined,
  fields: SearchFields<Row>,
  warn: (warning: SearchWarning) => void,
): Test<Row> {
  function parseTerm([, field = '', comparator, single, double, bare]: RegExpExecArray): Test<Row> {
    const read = Object.hasOwn(fields, field) ? fields[field] : undefined;
    if (!read) {
      warn({ field, message: 'Invalid search field for this query.', code: 'invalid_field' });
      return () => true;
    }
    if (bare?.includes(':')) return () => false;
    const wanted = single ?? double ?? bare ?? '';
    return (row) => matches(read(row), comparator, wanted);
  }

  // OR binds more tightly than AND, and a space means AND.
  const groups: Test<Row>[][] = [];
  for (const term of (query ?? '').matchAll(TERM)) {
    const isAlternative = term.input.slice(0, term.index).endsWith(' OR ');
    if (!isAlternative) groups.push([]);
    groups.at(-1)?.push(parseTerm(term));
  }
  return (row) => groups.every((alternatives) => alternatives.some((test) => test(row)));
}

function matches(
  value: string | number | bigint,
  comparator: string | undefined,
  text: string,
): boolean {
  if (typeof value === 'string') return text.toLowerCase().split(',').includes(value.toLowerCase());
  if (typeof value === 'bigint' && !/^\d+$/.test(text)) return false;
  const wanted = typeof value === 'bigint' ? BigInt(text) : Date.parse(text);
  switch (comparator) {
    case '>':
      return value > wanted;
    case '>=':
      return value >= wanted;
    case '<':
      return value < wanted;
    case '<=':
      return value <= wanted;
    default:
      return value === wanted;
  }
}
