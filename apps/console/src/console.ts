import type { Context, Hono } from 'hono';
import { serveAsset } from './assets.ts';
import { errorPage } from './pages/error.ts';
import { itemPage } from './pages/item.ts';
import { itemsPage } from './pages/items.ts';
import { mappingsPage } from './pages/mappings.ts';
import { overviewPage, syncNow } from './pages/overview.ts';
import { limitPlaygroundForm, playgroundPage, tryMapping } from './pages/playground.ts';
import { rejectPage, retryReject } from './pages/reject.ts';
import { rejectsPage, retryAll } from './pages/rejects.ts';
import { runPage } from './pages/run.ts';
import { runsPage } from './pages/runs.ts';
import { Sandbox } from './playground/sandbox.ts';
import type { Services } from './services.ts';
import { layout, type Page } from './views/layout.ts';
import { type Handler, PageError, Visit } from './visit.ts';

/** Adds the console's pages and actions to an app that is already behind the guards. */
export function mountConsole(app: Hono, services: Services): void {
  const sandbox = new Sandbox();
  const render = (c: Context, page: Page) =>
    c.html(layout(page, services.banner), page.status ?? 200);
  const answer = (handler: Handler) => async (c: Context) => {
    const reply = await handler(new Visit(c.req), services);
    return 'redirect' in reply ? c.redirect(reply.redirect, 303) : render(c, reply);
  };

  app.get('/assets/:name', serveAsset);
  app.get('/', answer(overviewPage));
  app.get('/runs', answer(runsPage));
  app.get('/runs/:id', answer(runPage));
  app.get('/items', answer(itemsPage));
  app.get('/item', answer(itemPage));
  app.get('/rejects', answer(rejectsPage));
  app.get('/reject', answer(rejectPage));
  app.get('/mappings', answer(mappingsPage));
  app.get('/playground', answer(playgroundPage));

  app.post('/sync', answer(syncNow));
  app.post('/rejects/retry', answer(retryAll));
  app.post('/reject/retry', answer(retryReject));
  app.post('/playground', limitPlaygroundForm, answer(tryMapping(sandbox)));

  app.notFound((c) => render(c, errorPage(new PageError(404, 'No page has this address.'))));
  app.onError((error, c) => {
    if (!(error instanceof PageError)) {
      services.log.error({ path: c.req.path, error: error.message }, 'a console page failed');
    }
    return render(c, errorPage(error));
  });
}
