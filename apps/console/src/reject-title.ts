import type { Reject } from '@shelfsync/database';
import { shortened } from '@shelfsync/output';
import { connectionNamed, type Services } from './services.ts';

const MAX_TITLE_LENGTH = 80;

/** People know a product by its title. No row holds a reject's, so the mapping reads it again. */
export function rejectTitle(reject: Reject, services: Services): string | undefined {
  const mapping = connectionNamed(services, reject.connection)?.mappings.get(reject.mapping);
  const options = { parameters: reject.parameters, lookup: () => undefined };
  const [unit] = mapping?.run(JSON.parse(reject.payload), options) ?? [];
  const title = unit?.records
    .filter(({ node }) => !node.parent)
    .map(({ values }) => values.title ?? values.description)
    .find((value) => typeof value === 'string' && value.trim() !== '');
  return title ? shortened(String(title), MAX_TITLE_LENGTH) : undefined;
}
