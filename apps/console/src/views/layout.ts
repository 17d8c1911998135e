import { html } from 'hono/html';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { STYLESHEETS } from '../assets.ts';
import type { Content, Html } from './components.ts';

const SECTIONS = {
  Overview: '/',
  Runs: '/runs',
  Items: '/items',
  Orders: '/orders',
  Rejects: '/rejects',
  Mappings: '/mappings',
  Playground: '/playground',
} as const;

export interface Page {
  readonly title: string;
  readonly section?: keyof typeof SECTIONS;
  /** A line under the title. */
  readonly lead?: Content;
  readonly actions?: Content;
  readonly body: Content;
  readonly status?: ContentfulStatusCode;
  /** Keeps itself up to date while it is open. */
  readonly live?: boolean;
}

export function layout(page: Page, banner: string | undefined): Html {
  return html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>${page.title} · shelfsync</title>
    <link rel="icon" href="/assets/icon.svg">
    ${STYLESHEETS.map((name) => html`<link rel="stylesheet" href="/assets/${name}">`)}
    ${page.live && html`<script type="module" src="/assets/live.js"></script>`}
  </head>
  <body>
    <a class="skip" href="#main">Skip to the content</a>
    <header>
      <div class="masthead">
        <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="24" height="24">shelfsync</a>
        ${navigation(page)}
      </div>
      ${banner && html`<p class="banner">${banner}</p>`}
      ${page.live && html`<p class="banner bad" id="offline" role="status"></p>`}
    </header>
    <main id="main" ${page.live && 'data-live'}>
      ${heading(page)}
      ${page.body}
    </main>
  </body>
</html>`;
}

function navigation({ section }: Page): Html {
  const links = Object.entries(SECTIONS).map(
    ([name, href]) =>
      html`<a href="${href}" aria-current="${name === section ? 'page' : 'false'}">${name}</a>`,
  );
  return html`<nav aria-label="Sections">${links}</nav>`;
}

function heading({ title, lead, actions }: Page): Html {
  return html`<div class="heading">
    <div>
      <h1>${title}</h1>
      ${lead && html`<p class="lead">${lead}</p>`}
    </div>
    ${actions && html`<div class="actions">${actions}</div>`}
  </div>`;
}
