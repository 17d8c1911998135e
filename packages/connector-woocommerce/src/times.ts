import type { Query } from '@shelfsync/connector-kit';

/**
 * A filter by time leaves out its own second. It gets no "Z", since a time with a zone is moved to
 * the site's zone before it is compared with GMT.
 */
export function atOrAfter(filter: 'after' | 'modified_after', time: string): Query {
  const before = new Date(Date.parse(time) - 1000).toISOString().replace(/\.\d+Z$/, '');
  return { [filter]: before, dates_are_gmt: true };
}
