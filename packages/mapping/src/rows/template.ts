import { textOf } from '../values/scalars.ts';
import type { Evaluate, Scope } from './scope.ts';

const PIECE = /\{\{|\}\}|\{([^{}]+)\}|[^{}]+|[{}]/g;

export function templatePaths(template: string): string[] {
  return [...template.matchAll(PIECE)].flatMap(([, path]) => path ?? []);
}

/** A half-filled template would pass for a whole one, so an absent or null part makes it so too. */
export function compileTemplate(template: string, scope: Scope): Evaluate {
  const pieces = [...template.matchAll(PIECE)].map(([text, path]): Evaluate => {
    if (path !== undefined) return scope.compileValue(path, 'one', scope);
    if (text === '{' || text === '}') {
      scope.site.error(`The template has a stray "${text}". Pair it, or double it to print it.`);
    }
    const literal = text === '{{' || text === '}}' ? text.slice(1) : text;
    return () => literal;
  });

  const origin = `template ${template}`;
  return (cursor) => {
    let text = '';
    for (const piece of pieces) {
      const value = piece(cursor);
      if (value === undefined || value === null) return value;
      text += textOf(value);
    }
    cursor.origin = origin;
    return text;
  };
}
