import { BodyError, type Position, show } from '../errors.ts';
import { MAX_DEPTH, MAX_ENTITY_EXPANSION } from './limits.ts';

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

// Comments and other quoted text are matched too, so that a declaration inside them is skipped.
const DECLARATION =
  /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%"'<]+)\s+(?:"([^"]*)"|'([^']*)')?|"[^"]*"|'[^']*'/gs;
const CHARACTER_REFERENCE = /&#(\d+|x[0-9a-fA-F]+);/g;
const REFERENCE = /&([^\s&;]+);/g;

/** The general entities of a DOCTYPE, for saxes. Each expands when read, out of one budget. */
export function declaredEntities(doctype: string, where: () => Position): Record<string, string> {
  const declared = new Map<string, string | undefined>();
  let budget = MAX_ENTITY_EXPANSION;

  function refuse(message: string): never {
    throw new BodyError('ERR_BODY_ENTITY', message, where());
  }

  function character(number: string): string {
    const code = Number(number.replace('x', '0x'));
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    return refuse(`${show(`&#${number};`)} is not a character.`);
  }

  function expand(name: string, depth: number): string {
    if (name.startsWith('#')) return character(name.slice(1));
    const predefined = PREDEFINED.get(name);
    if (predefined !== undefined) return predefined;
    if (!declared.has(name)) refuse(`the entity ${show(name)} is not declared.`);

    const value = declared.get(name);
    if (value === undefined) {
      refuse(`${show(name)} is an external entity, and those are never read. Write its text in.`);
    }
    if (value.includes('<'))
      refuse(`the entity ${show(name)} holds markup. Only text is expanded.`);
    budget -= value.length;
    if (budget < 0 || depth > MAX_DEPTH) {
      refuse(
        `entities expand past the limit of ${MAX_ENTITY_EXPANSION.toLocaleString('en')} characters or ${MAX_DEPTH} levels.`,
      );
    }
    return value.replace(REFERENCE, (_, inner: string) => expand(inner, depth + 1));
  }

  const entities: Record<string, string> = Object.create(null);
  for (const [name, value] of PREDEFINED) entities[name] = value;
  for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
    if (name === undefined || name in entities) continue;
    const value = (double ?? single)?.replace(CHARACTER_REFERENCE, (_, code) => character(code));
    declared.set(name, value);
    Object.defineProperty(entities, name, { get: () => expand(name, 1) });
  }
  return entities;
}
