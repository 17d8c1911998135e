import type { MappedElement, MappingDefinition, RecordNode } from '@shelfsync/mapping';
import { outlineOf } from '@shelfsync/mapping/tools';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { definitionOf, findMapping, rowNumbered, ruleOf } from '../mapping-rows.ts';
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
  const definition = definitionOf(connection, name);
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
      nodes.map((node) => nodeCard(node, definition)),
    ],
  };
};

function nodeCard(node: RecordNode, definition: MappingDefinition): Html {
  const columns: Column<MappedElement>[] = [
    { heading: 'Sequence', cell: ({ sequence }) => anchor(sequence), look: 'short' },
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
    { heading: 'Rule', cell: ({ sequence }) => ruleView(definition, sequence), look: 'prose' },
  ];
  const rule = ruleView(definition, node.sequence);
  return card(
    html`${anchor(node.sequence)} ${node.table.name} ${muted(`table ${node.table.no}`)}`,
    [
      rule && html`<div class="remark">${rule}</div>`,
      table(`Elements of row ${node.sequence}`, columns, node.elements, 'stacked fields'),
    ],
    node.parent && `Child of ${node.parent.sequence}, ${node.parent.table.name}`,
  );
}

function anchor(sequence: number): Html {
  return html`<span class="sequence" id="row-${sequence}">${sequence}</span>`;
}

function ruleView(definition: MappingDefinition, sequence: number): Content {
  const row = rowNumbered(definition, sequence);
  const rule = ruleOf(row);
  const note = row?.description && html`<div>${row.description}</div>`;
  return (note || rule) && [note, rule && muted(code(rule))];
}
