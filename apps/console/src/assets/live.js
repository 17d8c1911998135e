// Keeps a live page up to date by asking for it again. Every page works without this script.
const FIRST_WAIT_MS = 300;
const WAIT_MS = 2000;

const main = document.querySelector('main');
const offline = document.querySelector('#offline');

/** Changes only what differs, so that focus, selections and open details stay as they are. */
function patch(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  if (shown.nodeName !== fresh.nodeName || shown.nodeType !== Node.ELEMENT_NODE) {
    shown.replaceWith(fresh);
    return;
  }
  for (const { name } of [...shown.attributes]) {
    if (name !== 'open' && !fresh.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) shown.setAttribute(name, value);

  const [olds, news] = [[...shown.childNodes], [...fresh.childNodes]];
  for (const [at, child] of news.entries()) {
    if (olds[at]) patch(olds[at], child);
    else shown.append(child);
  }
  for (const extra of olds.slice(news.length)) extra.remove();
}

async function refresh() {
  const response = await fetch(location.origin + location.pathname + location.search);
  if (!response.ok) throw new Error(response.statusText);
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  patch(main, page.querySelector('main'));
}

async function keepRefreshing() {
  try {
    if (!document.hidden) await refresh();
    offline.textContent = '';
  } catch {
    offline.textContent ||= 'The worker cannot be reached, so this page may be out of date.';
  }
  if (main.hasAttribute('data-live')) setTimeout(keepRefreshing, WAIT_MS);
}

setTimeout(keepRefreshing, FIRST_WAIT_MS);
