import { ItemList } from '@shelfsync/items';
import type { Context, Hono } from 'hono';
import { serveChanges } from './api.ts';
import { serveAsset } from './assets.ts';
import { downloadItems } from './download.ts';
import { errorPage } from './pages/error.ts';
import { itemPage } from './pages/item.ts';
import { itemsPage } from './pages/items.ts';
import { linkItem } from './pages/link.ts';
import { mappingsPage } from './pages/mappings.ts';
import { orderPage } from './pages/order.ts';
import { ordersPage } from './pages/orders.ts';
import { overviewPage, syncNow } from './pages/overview.ts';
import { limitPlaygroundForm, playgroundPage, tryMapping } from './pages/playground.ts';
import { rejectPage, retryReject } from './pages/reject.ts';
import { rejectsPage, retryAll } from './pages/rejects.ts';
import { runPage } from './pages/run.ts';
import { runChangesPage } from './pages/run-changes.ts';
import { runsPage } from './pages/runs.ts';
import { unlinkedLinesPage } from './pages/unlinked-lines.ts';
import { Sandbox } from './playground/sandbox.ts';
import { type Handler, PageError, PageRequest } from './request.ts';
import type { Services } from './services.ts';
import { layout, type Page } from './views/layout.ts';

/** Adds the console's pages and actions to an app that is already behind the guards. */
export function mountConsole(app: Hono, services: Services): void {
  const sandbox = new Sandbox();
  const items = new ItemList(services.database);
  const render = (c: Context, page: Page) =>
    c.html(layout(page, services.banner), page.status ?? 200);
  const route = (handler: Handler) => async (c: Context) => {
    const reply = await handler(new PageRequest(c.req), services);
    return 'redirect' in reply ? c.redirect(reply.redirect, 303) : render(c, reply);
  };

  app.get('/assets/:name', serveAsset);
  app.get('/api/changes', (c) => serveChanges(c, services));
  app.get('/', route(overviewPage));
  app.get('/runs', route(runsPage));
  app.get('/runs/:id', route(runPage));
  app.get('/runs/:id/changes', route(runChangesPage));
  app.get('/items', route(itemsPage(items)));
  app.get('/items/download', downloadItems(items, services));
  app.get('/item', route(itemPage));
  app.get('/orders', route(ordersPage));
  app.get('/orders/unlinked', route(unlinkedLinesPage));
  app.get('/order', route(orderPage));
  app.get('/rejects', route(rejectsPage));
  app.get('/reject', route(rejectPage));
  app.get('/mappings', route(mappingsPage));
  app.get('/playground', route(playgroundPage));

  app.post('/item/link', limitPlaygroundForm, route(linkItem));
  app.post('/sync', route(syncNow));
  app.post('/rejects/retry', route(retryAll));
  app.post('/reject/retry', route(retryReject));
  app.post('/playground', limitPlaygroundForm, route(tryMapping(sandbox)));

  app.notFound((c) => render(c, errorPage(new PageError(404, 'No page has this address.'))));
  app.onError((error, c) => {
    if (!(error instanceof PageError)) {
      services.log.error({ path: c.req.path, error: error.message }, 'a console page failed');
    }
    return render(c, errorPage(error));
  });
}
