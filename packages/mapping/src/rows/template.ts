import { parseTemplate } from '../template.ts';
import { textOf } from '../values/scalars.ts';
import type { Evaluate, Scope } from './scope.ts';

/** If any part is absent or null, so is the result: a half-filled template would look complete. */
export function compileTemplate(template: string, scope: Scope): Evaluate {
  const { literals, names, strays } = parseTemplate(template);
  for (const brace of strays) {
    scope.site.error(`The template has a stray "${brace}". Pair it, or double it to print it.`);
  }
  const parts = names.map((path) => scope.compileValue(path, 'one', scope));

  const origin = `template ${template}`;
  return (cursor) => {
    let text = literals[0] ?? '';
    for (const [index, part] of parts.entries()) {
      const value = part(cursor);
      if (value === undefined || value === null) return value;
      text += textOf(value) + literals[index + 1];
    }
    cursor.origin = origin;
    return text;
  };
}
