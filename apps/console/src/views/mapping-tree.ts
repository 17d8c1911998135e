import type { OutlineEntry } from '@shelfsync/mapping/tools';
import { html } from 'hono/html';
import { type Content, type Html, pathCode } from './components.ts';

/** The Parent Sequence tree, as nested lists that the stylesheet draws as boxes and lines. */
export function mappingTree(outline: readonly OutlineEntry[]): Html {
  return html`<div class="tree scroller" role="group" aria-label="Parent Sequence tree" tabindex="0">
    ${branches(outline)}
  </div>`;
}

function branches(entries: readonly OutlineEntry[]): Content {
  const nodes = entries.filter(({ type }) => type !== 'Element');
  const items = nodes.map((node) => html`<li>${box(node)}${branches(node.children)}</li>`);
  return nodes.length > 0 && html`<ul>${items}</ul>`;
}

function box({ sequence, type, title, source, children }: OutlineEntry): Html {
  const elements = children.filter((child) => child.type === 'Element');
  const fields = new Set(elements.map((element) => element.title.split('.')[0]));
  return html`<div class="node ${type === 'TableNode' && 'list'}">
    <span class="kind"><span class="sequence">${sequence}</span> ${type}</span>
    ${type === 'RecordNode' && html`<strong>${title}</strong>`}
    ${pathCode(source)}
    ${fields.size > 0 && html`<span class="fields">${[...fields].join(', ')}</span>`}
  </div>`;
}
