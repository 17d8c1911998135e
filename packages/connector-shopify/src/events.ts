// https://shopify.dev/docs/api/admin-graphql/2026-07/queries/events
import { z } from '@shelfsync/connector-kit';
import { connection, PAGE_INFO } from './graphql.ts';
import { numericIdOf } from './ids.ts';
import { atOrAfter } from './search.ts';

type Subject = 'Product' | 'Order';

const event = z.object({ action: z.string(), subjectId: z.string().optional() });

export const EVENTS = `${PAGE_INFO} nodes { action ... on BasicEvent { subjectId } }`;
export const events = connection(event);

export function deletionSearch(subject: Subject, since: string | undefined): string {
  const terms = ['action:destroy', `subject_type:${subject.toUpperCase()}`];
  return terms.concat(since ? `created_at:${atOrAfter(since)}` : []).join(' AND ');
}

/** Shopify ignores a search term that it does not know, so the events are checked here too. */
export function deletedIds(subject: Subject, found: readonly z.output<typeof event>[]): string[] {
  return found.flatMap(({ action, subjectId }) =>
    action === 'destroy' && subjectId?.includes(`/${subject}/`) ? numericIdOf(subjectId) : [],
  );
}
