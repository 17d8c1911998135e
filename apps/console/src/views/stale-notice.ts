import type { Reject } from '@shelfsync/database';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { rejectQuery } from '../reject-id.ts';
import { type Html, link, notice } from './components.ts';
import { byReason } from './rejects.ts';

const REASONS_SHOWN = 3;

export function staleNotice(reject: Reject): Html {
  const reasons = [...byReason(reject.problems).keys()];
  return notice(
    'warn',
    `Its latest version in ${reject.connection} was rejected, so these values are older`,
    html`${reasons.slice(0, REASONS_SHOWN).join(' ')} ${link(linkTo('/reject', rejectQuery(reject)), 'See the reject')}`,
  );
}
