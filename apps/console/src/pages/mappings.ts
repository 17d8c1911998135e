import type { MappedElement, MappingRow, RecordNode, RowId } from '@shelfsync/mapping';
import { outlineOf } from '@shelfsync/mapping/tools';
import { html } from 'hono/html';
import { linkTo, rowAnchor } from '../links.ts';
import { findMapping, ruleOf } from '../mapping-rows.ts';
import { type Handler, PageError } from '../request.ts';
import {
  type Content,
  card,
  code,
  emptyState,
  type Html,
  link,
  messageList,
  muted,
  pathCode,
  tabs,
} from '../views/components.ts';
import { mappingTabs } from '../views/mapping-tabs.ts';
import { mappingTree } from '../views/mapping-tree.ts';
import { type Column, table } from '../views/table.ts';

export const mappingsPage: Handler = async (request, { connections }) => {
  const page = { title: 'Mappings', section: 'Mappings' } as const;
  if (connections.length === 0) {
    const advice = html`You can still try one in the ${link('/playground', 'playground')}.`;
    const empty = emptyState('No connection has a mapping', advice);
    return { ...page, body: html`<div class="card">${empty}</div>` };
  }

  const chosen = findMapping(connections, request.text('connection'), request.text('mapping'));
  if (!chosen) throw new PageError(404, 'The config has no such mapping.');
  const { connection, name, mapping } = chosen;
  const playground = linkTo('/playground', { connection: connection.name, mapping: name });
  const nodes = mapping.nodes.toSorted((a, b) => a.sequence - b.sequence);
  return {
    ...page,
    lead: `How a response from ${connection.name} becomes rows.`,
    actions: tabs('Mapping', mappingTabs('/mappings', connections, chosen)),
    body: [
      mapping.warnings.length > 0 && card('Warnings', messageList(mapping.warnings)),
      card(
        'Parent Sequence',
        mappingTree(outlineOf(mapping)),
        link(playground, 'Edit in the playground'),
      ),
      nodes.map(nodeCard),
    ],
  };
};

function nodeCard(node: RecordNode): Html {
  const columns: Column<MappedElement>[] = [
    { heading: 'Sequence', cell: anchor, look: 'short' },
    {
      heading: 'Field',
      cell: ({ field, key }) => code(key === undefined ? field : `${field}.${key}`),
      look: 'name',
    },
    {
      heading: 'Source',
      cell: ({ sources }) => sources.map((source) => html`<div>${pathCode(source)}</div>`),
      look: 'prose',
    },
    { heading: 'Rule', cell: ({ row }) => ruleView(row), look: 'prose' },
  ];
  const rule = ruleView(node.row);
  return card(
    html`${anchor(node)} ${node.table.name} ${muted(`table ${node.table.no}`)}`,
    [
      rule && html`<div class="remark">${rule}</div>`,
      table(`Elements of row ${node.sequence}`, columns, node.elements, 'stacked fields'),
    ],
    node.parent && `Child of ${node.parent.sequence}, ${node.parent.table.name}`,
  );
}

function anchor(id: RowId): Html {
  const file = id.file && html` ${muted(id.file)}`;
  return html`<span class="sequence" id="${rowAnchor(id)}">${id.sequence}</span>${file}`;
}

function ruleView(row: MappingRow): Content {
  const rule = ruleOf(row);
  const note = row.description && html`<div>${row.description}</div>`;
  return (note || rule) && [note, rule && muted(code(rule))];
}
