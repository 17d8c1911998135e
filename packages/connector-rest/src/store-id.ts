import { createHash } from 'node:crypto';
import { fixedValuesOf } from './secrets.ts';
import type { Settings } from './settings.ts';

/**
 * An API does not say which store it is, so the id stands for what is read: the address, the
 * synced paths and their fixed values. Credentials are left out, so that they can be changed.
 */
export function storeIdOf(settings: Settings): string {
  if (settings.storeId) return settings.storeId;
  const { host, pathname, search } = new URL(settings.baseUrl);
  const reads = Object.values(settings.functions)
    .filter(({ mapping }) => mapping !== undefined)
    .map((fn) => {
      const values = fixedValuesOf(settings, fn).filter(({ isSecret }) => !isSecret);
      return [
        fn.path,
        ...values.map(({ name, value }) => JSON.stringify([name, value])).sort(),
      ].join();
    });
  const digest = createHash('sha256')
    .update(JSON.stringify([search, reads.sort()]))
    .digest('hex');
  return `${host}${pathname.replace(/\/$/, '')}#${digest.slice(0, 12)}`;
}
