import { counted } from '@shelfsync/output';
import { bodyLimit } from 'hono/body-limit';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { findMapping, type NamedMapping } from '../mapping-rows.ts';
import type { Sandbox } from '../playground/sandbox.ts';
import { EXAMPLE, startingPoint } from '../playground/starting-point.ts';
import type { Texts, TrialResult, TrialTable } from '../playground/trial.ts';
import { findReject, rejectAskedFor } from '../reject-id.ts';
import type { Services } from '../services.ts';
import {
  type Content,
  card,
  emptyState,
  type Html,
  messageList,
  muted,
  notice,
  tabs,
} from '../views/components.ts';
import type { Page } from '../views/layout.ts';
import { mappingTabs } from '../views/mapping-tabs.ts';
import { mappingTree } from '../views/mapping-tree.ts';
import { table } from '../views/table.ts';
import { type Handler, PageError, type Visit } from '../visit.ts';

const LARGEST_FORM_MB = 1;

export const playgroundPage: Handler = async (visit, services) => {
  const reject = await findReject(services.database, rejectAskedFor(visit));
  const chosen = mappingChosen(visit, services, reject?.mapping);
  return pageOf(chosen ? startingPoint(chosen, reject) : EXAMPLE, chosen, services);
};

export const limitPlaygroundForm = bodyLimit({
  maxSize: LARGEST_FORM_MB * 1024 * 1024,
  onError() {
    throw new PageError(
      413,
      `The playground takes ${LARGEST_FORM_MB} MB in all. Go back and paste fewer records, ` +
        'or use "shelfsync map" for a large file.',
    );
  },
});

export function tryMapping(sandbox: Sandbox): Handler {
  return async (visit, services) => {
    const texts = await textsOf(visit);
    const trial = { ...texts, profile: services.config.profile };
    const result = await sandbox.run(trial, visit.request.raw.signal);
    const page = pageOf(texts, mappingChosen(visit, services), services);
    return {
      ...page,
      status: 'errors' in result ? 422 : 200,
      body: [page.body, html`<div id="result" class="result">${resultView(result)}</div>`],
    };
  };
}

function mappingChosen(
  visit: Visit,
  { connections }: Services,
  name = visit.text('mapping'),
): NamedMapping | undefined {
  const connection = visit.text('connection');
  return connection === undefined ? undefined : findMapping(connections, connection, name);
}

async function textsOf({ request }: Visit): Promise<Texts> {
  const form = await request.formData().catch((error: unknown) => {
    throw error instanceof TypeError ? new PageError(400, 'The form could not be read.') : error;
  });
  const text = (name: keyof Texts) => {
    const value = form.get(name);
    return typeof value === 'string' ? value : '';
  };
  return { mapping: text('mapping'), response: text('response'), parameters: text('parameters') };
}

function pageOf(texts: Texts, chosen: NamedMapping | undefined, { connections }: Services): Page {
  const example = { label: 'Example', href: '/playground', isCurrent: !chosen };
  const query = { connection: chosen?.connection.name, mapping: chosen?.name };
  return {
    title: 'Playground',
    section: 'Playground',
    lead: 'See the rows that a mapping makes of a response. Nothing is saved.',
    actions: tabs('Start from', [example, ...mappingTabs('/playground', connections, chosen)]),
    body: html`<form class="card playground" method="post" enctype="multipart/form-data"
        action="${linkTo('/playground', query)}#result">
      ${editor('mapping', 'Mapping', 'YAML or JSON', texts)}
      ${editor('response', 'Response', 'JSON or XML, as the store sends it', texts)}
      ${editor('parameters', 'Parameters', 'For rows that name one, such as currency: USD', texts)}
      <button class="button primary">Show the rows</button>
    </form>`,
  };
}

/** A browser drops a textarea's first line break, so one is put there for it to drop. */
function editor(name: keyof Texts, label: string, hint: string, texts: Texts): Html {
  return html`<div class="editor ${name}">
    <label for="${name}">${label}</label> <span class="muted" id="${name}-hint">${hint}</span>
    <textarea id="${name}" name="${name}" aria-describedby="${name}-hint" wrap="off"
      spellcheck="false" autocapitalize="off" ${name !== 'parameters' && 'required'}>
${texts[name]}</textarea>
  </div>`;
}

function resultView(result: TrialResult): Content {
  if ('errors' in result) return notice('bad', 'No rows were made', messageList(result.errors));
  const { warnings, rejects, tables, outline } = result;
  return [
    warnings.length > 0 && notice('warn', 'Warnings', messageList(warnings)),
    rejects.length > 0 && notice('bad', 'Rejects', messageList(rejects)),
    tables.map(tableCard),
    card('Parent Sequence', mappingTree(outline)),
  ];
}

function tableCard({ name, fields, rows, total }: TrialTable): Html {
  const columns = fields.map((heading, at) => ({
    heading,
    cell: (cells: readonly (string | null)[]) => cells[at] ?? muted('null'),
  }));
  const count = counted(total, 'row');
  return card(
    name,
    total > 0
      ? table(`Rows of ${name}`, columns, rows, 'rows')
      : emptyState('No rows', 'No record that was accepted has an element at this source.'),
    rows.length < total ? `The first ${rows.length} of ${count}` : count,
  );
}
