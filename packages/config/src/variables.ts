import type { Variables } from './env-file.ts';
import { isNeeded, isOptional, type Needs } from './needs.ts';
import type { Problems } from './problems.ts';
import { mapLeaves } from './tree.ts';

const REFERENCE = /\$\$\{|\$\{(?:\s*(?<name>[A-Za-z_]\w*)\s*(?::-(?<fallback>[^}]*))?\})?/g;
const MALFORMED = `has a "\${" that names no variable. Write \${NAME}, or $\${ for the text itself.`;

/** Replaces a credential that is not set and will not be sent. */
const PLACEHOLDER = 'unset-variable';

/** Replaces `${NAME}` and `${NAME:-fallback}` in values. What is filled in is never parsed. */
export function fillVariables(
  tree: unknown,
  { values, unreadable }: Variables,
  needs: Needs,
  problems: Problems,
): unknown {
  return mapLeaves(tree, (leaf, path) => {
    if (typeof leaf !== 'string') return leaf;
    const missing = new Set<string>();
    const text = leaf.replace(REFERENCE, (whole, name?: string, fallback?: string) => {
      if (name === undefined) {
        if (whole === '${') problems.add(path, MALFORMED);
        return '${';
      }
      if (unreadable && !values.has(name) && isNeeded(path, needs)) throw unreadable;
      const value = values.get(name) ?? fallback;
      if (value === undefined) missing.add(name);
      return value ?? PLACEHOLDER;
    });
    if (missing.size === 0) return text;

    const [are, them] = missing.size === 1 ? ['is', 'it'] : ['are', 'them'];
    const names = [...missing].join(' and ');
    const message = `${names} ${are} not set. Give ${them} a value in .env or in the environment.`;
    if (isNeeded(path, needs)) problems.add(path, message);
    else if (isOptional(path)) return null;
    else problems.setCause(path, message);
    return text;
  });
}
