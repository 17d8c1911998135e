// The pieces that pages are built from. `html` escapes every string that it is given.

import { clockTime, relativeTime, withCommas } from '@shelfsync/output';
import { html } from 'hono/html';
import { linkTo, type Query } from '../links.ts';

export type Html = ReturnType<typeof html>;
/** `false`, `null` and `undefined` show nothing. */
export type Content = Html | string | number | false | null | undefined | readonly Content[];
export type Tone = 'good' | 'warn' | 'bad' | 'busy' | 'plain';

/** Which part of a long list is asked for. */
export interface Paging {
  /** Counted from 1. */
  readonly number: number;
  readonly limit: number;
  readonly offset: number;
}

export function card(title: Content, body: Content, aside?: Content): Html {
  return html`<section class="card">
    <div class="card-head"><h2>${title}</h2>${aside && html`<div class="aside">${aside}</div>`}</div>
    ${body}
  </section>`;
}

export function badge(tone: Tone, text: string): Html {
  return html`<span class="badge ${tone}">${text}</span>`;
}

export function notice(tone: Tone, title: Content, detail?: Content): Html {
  return html`<div class="notice ${tone}" role="${tone === 'bad' ? 'alert' : 'status'}">
    <strong>${title}</strong>${detail && html`<div>${detail}</div>`}
  </div>`;
}

export function emptyState(title: string, advice: Content): Html {
  return html`<div class="empty"><strong>${title}</strong><p>${advice}</p></div>`;
}

/** Labelled values: large as `figures`, and the size of text as `facts`. A tone colours one. */
export function labelled<Label extends string>(
  look: 'figures' | 'facts',
  values: Record<Label, Content>,
  tones: Partial<Record<Label, Tone | false>> = {},
): Html {
  const pairs = Object.entries<Content>(values).map(([label, value]) => {
    const tone = tones[label as Label];
    const shown = typeof value === 'number' ? withCommas(value) : value;
    return html`<div${tone && html` class="toned ${tone}"`}><dt>${label}</dt><dd>${shown}</dd></div>`;
  });
  return html`<dl class="${look}">${pairs}</dl>`;
}

export function messageList(messages: readonly Content[]): Html {
  return html`<ul class="messages">${messages.map((message) => html`<li>${message}</li>`)}</ul>`;
}

export function link(href: string, text: Content): Html {
  return html`<a href="${href}">${text}</a>`;
}

export function outsideLink(href: string, text: Content, look = ''): Html {
  return html`<a class="outside ${look}" href="${href}" target="_blank" rel="noreferrer">${text}</a>`;
}

export function actionButton(action: string, text: Content, look: 'primary' | '' = ''): Html {
  return html`<form method="post" action="${action}"><button class="button ${look}">${text}</button></form>`;
}

/** Words that only a screen reader needs, such as which of many "Retry" buttons this is. */
export function screenReaderOnly(text: string): Html {
  return html`<span class="unseen"> ${text}</span>`;
}

export function muted(text: Content): Html {
  return html`<span class="muted">${text}</span>`;
}

export function code(text: Content): Html {
  return html`<code>${text}</code>`;
}

/** A long path wraps at its slashes. */
export function pathCode(path: string): Html {
  return code(path.split(/(?=\/)/).map((segment) => html`${segment}<wbr>`));
}

/** A count. Zero is dimmed. */
export function amount(count: number): Content {
  return count === 0 ? muted('0') : withCommas(count);
}

export function timeAgo(iso: string): Html {
  return html`<time datetime="${iso}" title="${clockTime(iso)}">${relativeTime(iso, Date.now())}</time>`;
}

export interface Tab {
  readonly label: string;
  readonly href: string;
  readonly isCurrent: boolean;
}

export function tabs(label: string, choices: readonly Tab[]): Html {
  const links = choices.map(
    (tab) => html`<a href="${tab.href}" aria-current="${String(tab.isCurrent)}">${tab.label}</a>`,
  );
  return html`<nav class="tabs" aria-label="${label}">${links}</nav>`;
}

/** Narrows a list to one connection. */
export function connectionTabs(
  path: string,
  connections: readonly { readonly name: string }[],
  current: string | undefined,
  query: Query = {},
): Content {
  const choices = [undefined, ...connections.map(({ name }) => name)].map((connection) => ({
    label: connection ?? 'All',
    href: linkTo(path, { ...query, connection }),
    isCurrent: connection === current,
  }));
  return connections.length > 1 && tabs('Connection', choices);
}

export function pager(path: string, query: Query, paging: Paging, total: number): Content {
  const { number, limit, offset } = paging;
  if (total <= limit) return undefined;
  const step = (page: number, rel: string, text: string) =>
    html`<a class="button" rel="${rel}" href="${linkTo(path, { ...query, page })}">${text}</a>`;
  const last = Math.min(offset + limit, total);
  return html`<nav class="pager" aria-label="Pages">
    <span>${withCommas(offset + 1)}–${withCommas(last)} of ${withCommas(total)}</span>
    ${number > 1 && step(number - 1, 'prev', 'Previous')}
    ${last < total && step(number + 1, 'next', 'Next')}
  </nav>`;
}

export function pastTheEnd(firstPage: string): Html {
  return emptyState('The list ends before this page', link(firstPage, 'Go to its first page'));
}
