import { linkProduct } from '@shelfsync/commerce';
import type { ProductEntry } from '@shelfsync/items';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { type Handler, PageError } from '../request.ts';
import { connectionNamed, type Services } from '../services.ts';
import { type Content, card, screenReaderOnly } from '../views/components.ts';

/** A form for each of an item's products, to move it to another item. */
export function linkCard(records: readonly ProductEntry[], services: Services): Content {
  const movable = records.filter(
    ({ connection, deleted, digest }) =>
      !deleted && digest === null && connectionNamed(services, connection),
  );
  const forms = movable.map(
    ({
      connection,
      id,
    }) => html`<form class="filters" method="post" action="${linkTo('/item/link', { connection, id })}">
      <label>Item no for ${connection} ${id}<input name="no" required></label>
      <button class="button">Link${screenReaderOnly(`${connection} ${id}`)}</button>
    </form>`,
  );
  return (
    forms.length > 0 && card('Link to another item', forms, 'The product moves with its variants')
  );
}

export const linkItem: Handler = async (request, services) => {
  const connection = connectionNamed(services, request.text('connection'));
  if (!connection) throw new PageError(404, 'The config has no such connection.');
  const { no } = await request.hono.parseBody();
  const { database, config, signal } = services;
  const run = await linkProduct(
    database,
    connection,
    request.text('id') ?? '',
    String(no ?? '').trim(),
    { history: config.history, signal },
  );
  if (run.error) throw new PageError(409, run.error);
  return { redirect: `/runs/${run.id}` };
};
