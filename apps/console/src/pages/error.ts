import { DatabaseError } from '@shelfsync/database';
import { html } from 'hono/html';
import { PageError } from '../request.ts';
import { link } from '../views/components.ts';
import type { Page } from '../views/layout.ts';

export function errorPage(error: unknown): Page {
  const { message, ...page } = describe(error);
  const body = html`<div class="card empty"><p>${message}</p><p>${link('/', 'Go to the overview')}</p></div>`;
  return { ...page, body };
}

/** Only messages that were written for the user are shown, since any other could hold a secret. */
function describe(error: unknown): Pick<Page, 'title' | 'status'> & { message: string } {
  if (error instanceof PageError) {
    const title = error.status === 404 ? 'Not found' : 'That could not be done';
    return { title, status: error.status, message: error.message };
  }
  if (error instanceof DatabaseError) {
    return { title: 'The database cannot be read', status: 503, message: error.message };
  }
  return { title: 'This page failed', status: 500, message: "The worker's log says why." };
}
