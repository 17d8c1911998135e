import type { Json, Problem } from '@shelfsync/mapping';
import { counted } from '@shelfsync/output';
import { html } from 'hono/html';
import type { Content, Html } from './components.ts';

const CONTEXT_LINES = 6;
const MIN_FOLDED_LINES = 8;

interface Line {
  readonly indent: string;
  readonly key?: string;
  readonly value: string;
  readonly comma: string;
  /** The place of the value that begins on this line. */
  readonly path?: string;
}

/** A reject's payload with each offending value marked, and what is far from them folded away. */
export function markedPayload(payload: Json, problems: readonly Problem[]): Html {
  const lines = [...linesOf(payload, '', { indent: '', comma: '' })];
  const notes = notesByLine(lines, problems);
  const marked = [...notes.keys()];
  const isNearMark = (at: number) =>
    marked.length === 0 || marked.some((mark) => Math.abs(mark - at) <= CONTEXT_LINES);

  const stretches: { isShown: boolean; lines: Html[] }[] = [];
  for (const [at, line] of lines.entries()) {
    const isShown = isNearMark(at);
    if (stretches.at(-1)?.isShown !== isShown) stretches.push({ isShown, lines: [] });
    stretches.at(-1)?.lines.push(lineView(line, notes.get(at)));
  }
  const parts = stretches.map(({ isShown, lines }) =>
    isShown || lines.length < MIN_FOLDED_LINES
      ? lines
      : html`<details><summary>${counted(lines.length, 'more line')}</summary>${lines}</details>`,
  );
  return html`<div class="payload">${parts}</div>`;
}

function* linesOf(value: Json, path: string, place: Omit<Line, 'value'>): Generator<Line> {
  const members = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  if (members.length === 0) return yield { ...place, path, value: JSON.stringify(value) };

  const isList = Array.isArray(value);
  yield { ...place, path, value: isList ? '[' : '{', comma: '' };
  for (const [at, [key, member]] of members.entries()) {
    yield* linesOf(member, `${path}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`, {
      indent: `${place.indent}  `,
      key: isList ? undefined : key,
      comma: at < members.length - 1 ? ',' : '',
    });
  }
  yield { indent: place.indent, value: isList ? ']' : '}', comma: place.comma };
}

/** A value that is missing has no line, so the nearest object around it takes the mark. */
function notesByLine(lines: readonly Line[], problems: readonly Problem[]): Map<number, string[]> {
  const lineAt = new Map(lines.map(({ path }, at) => [path, at]));
  const notes = new Map<number, string[]>();
  for (const { path, reason } of problems) {
    let found = path;
    while (!lineAt.has(found)) found = found.slice(0, Math.max(0, found.lastIndexOf('/')));
    const below = path.slice(found.length + 1);
    const at = lineAt.get(found) ?? 0;
    notes.set(at, [...(notes.get(at) ?? []), below ? `${below}: ${reason}` : reason]);
  }
  return notes;
}

function lineView({ indent, key, value, comma }: Line, notes: string[] | undefined): Html {
  const name: Content =
    key !== undefined && html`<span class="key">${JSON.stringify(key)}</span>: `;
  if (!notes) return html`<div>${indent}${name}${value}${comma}</div>`;
  const reasons = notes.map((note) => html`<p>${note}</p>`);
  return html`<div class="offending">${indent}${name}<mark>${value}</mark>${comma}${reasons}</div>`;
}
