// An API does not say which store it is, so that is told from what is read: the address, the synced
// paths and their fixed values. Credentials are left out, so that they can be changed.
import { createHash } from 'node:crypto';
import type { Store } from '@shelfsync/connector-kit';
import type { FunctionSettings } from './function-schema.ts';
import { fixedValuesOf } from './secrets.ts';
import type { Settings } from './settings.ts';

/** Digests of where a function reads, and of the words in each of its query and body values. */
type Read = { address: string; inputs: Record<string, string[]> };

export function identifyStore(settings: Settings): Store {
  if (settings.storeId) return { id: settings.storeId };
  const synced = Object.entries(settings.functions).filter(([, fn]) => fn.mapping !== undefined);
  const functions = synced.map(([, fn]) => fn);
  const reads = Object.fromEntries(synced.map(([name, fn]) => [name, readOf(settings, fn)]));
  return {
    id: idOf(settings, functions),
    traits: reads,
    isSameAs({ id, traits }) {
      // Format 1 kept no traits, so only an added function can be recognised.
      if (!traits)
        return functions.some((_, at) => idOf(settings, functions.toSpliced(at, 1)) === id);
      const kept = Object.entries(traits as Record<string, Read>).filter(([name]) =>
        Object.hasOwn(reads, name),
      );
      return kept.length > 0 && kept.every(([name, earlier]) => isSameRead(earlier, reads[name]));
    },
  };
}

/** Words may be added to a value or dropped, as fields are. A replaced one may name another store. */
function isSameRead(earlier: Read, now: Read | undefined): boolean {
  if (earlier.address !== now?.address) return false;
  const contains = (all: string[], some: string[]) => some.every((word) => all.includes(word));
  return Object.entries(earlier.inputs).every(([name, before]) => {
    const after = now.inputs[name] ?? [];
    return contains(after, before) || contains(before, after);
  });
}

function readOf(settings: Settings, fn: FunctionSettings): Read {
  const { host, pathname, search } = new URL(settings.baseUrl);
  const [path, query = ''] = fn.path.split('?');
  const values = fixedValuesOf(settings, fn).filter(({ isSecret }) => !isSecret);
  const inputs: Read['inputs'] = {};
  const inPath = [...new URLSearchParams(query)].map(([name, value]) => ({ name, value }));
  for (const { name, value } of [...inPath, ...values.filter(({ isInput }) => isInput)]) {
    const words = JSON.stringify(value)
      .split(/\\[nrt]|[\s,{}()[\]"]/)
      .filter(Boolean);
    inputs[digest(name)] = [...(inputs[digest(name)] ?? []), ...words.map(digest)];
  }
  const others = values
    .filter(({ isInput }) => !isInput)
    .map(pairOf)
    .sort();
  return { address: digest([host, pathname.replace(/\/$/, ''), search, path, others]), inputs };
}

function idOf(settings: Settings, functions: readonly FunctionSettings[]): string {
  const { host, pathname, search } = new URL(settings.baseUrl);
  const reads = functions.map((fn) => {
    const values = fixedValuesOf(settings, fn).filter(({ isSecret }) => !isSecret);
    return [fn.path, ...values.map(pairOf).sort()].join();
  });
  return `${host}${pathname.replace(/\/$/, '')}#${digest([search, reads.sort()])}`;
}

function pairOf({ name, value }: { name: unknown; value: unknown }): string {
  return JSON.stringify([name, value]);
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);
}
