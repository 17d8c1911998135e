import { describeFailure } from '@shelfsync/config/errors';
import { counted } from '@shelfsync/output';
import { bodyLimit } from 'hono/body-limit';
import { html } from 'hono/html';
import { linkTo } from '../links.ts';
import { findMapping, type NamedMapping } from '../mapping-rows.ts';
import { extendedMappings } from '../playground/extendable.ts';
import { EXAMPLE, initialForm, sampleForm } from '../playground/initial-form.ts';
import type { PlaygroundForm, PreviewResult, PreviewTable } from '../playground/preview.ts';
import type { Sandbox } from '../playground/sandbox.ts';
import { findReject, rejectIdOf } from '../reject-id.ts';
import { type Handler, PageError, type PageRequest } from '../request.ts';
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

const MAX_FORM_MB = 1;

export const playgroundPage: Handler = async (request, services) => {
  const reject = await findReject(services.database, rejectIdOf(request));
  const chosen = mappingChosen(request, services, reject?.mapping);
  return pageOf(chosen ? initialForm(chosen, reject) : EXAMPLE, chosen, services);
};

export const limitPlaygroundForm = bodyLimit({
  maxSize: MAX_FORM_MB * 1024 * 1024,
  onError() {
    throw new PageError(
      413,
      `The playground takes ${MAX_FORM_MB} MB in all. Go back and paste fewer records, ` +
        'or use "shelfsync map" for a large file.',
    );
  },
});

export function tryMapping(sandbox: Sandbox): Handler {
  return async (request, services) => {
    if (request.text('sample')) return loadSample(request, services);
    const form = await readForm(request);
    const chosen = mappingChosen(request, services);
    const input = { ...form, profile: services.config.profile, extended: extendedMappings(chosen) };
    const result = await sandbox.run(input, request.hono.raw.signal);
    const page = pageOf(form, chosen, services);
    return {
      ...page,
      status: 'errors' in result ? 422 : 200,
      body: [page.body, html`<div id="result" class="result">${resultView(result)}</div>`],
    };
  };
}

/** Fills the form's response from the store, and keeps the mapping as it has been edited. */
const loadSample: Handler = async (request, services) => {
  const form = await readForm(request);
  const chosen = mappingChosen(request, services);
  if (!chosen) throw new PageError(404, 'The config has no such mapping.');
  try {
    const sample = await sampleForm(chosen, request.hono.raw.signal);
    return pageOf({ ...form, ...sample }, chosen, services);
  } catch (error) {
    const page = pageOf(form, chosen, services);
    const reason = messageList([describeFailure(error).message]);
    return {
      ...page,
      status: 502,
      body: [notice('bad', 'No sample was loaded', reason), page.body],
    };
  }
};

function mappingChosen(
  request: PageRequest,
  { connections }: Services,
  name = request.text('mapping'),
): NamedMapping | undefined {
  const connection = request.text('connection');
  return connection === undefined ? undefined : findMapping(connections, connection, name);
}

async function readForm({ hono }: PageRequest): Promise<PlaygroundForm> {
  const form = await hono.formData().catch((error: unknown) => {
    throw error instanceof TypeError ? new PageError(400, 'The form could not be read.') : error;
  });
  const text = (name: keyof PlaygroundForm) => {
    const value = form.get(name);
    return typeof value === 'string' ? value : '';
  };
  return { mapping: text('mapping'), response: text('response'), parameters: text('parameters') };
}

function pageOf(
  form: PlaygroundForm,
  chosen: NamedMapping | undefined,
  { connections }: Services,
): Page {
  const example = { label: 'Example', href: '/playground', isCurrent: !chosen };
  const query = { connection: chosen?.connection.name, mapping: chosen?.name };
  return {
    title: 'Playground',
    section: 'Playground',
    lead: 'See the rows that a mapping makes of a response. Nothing is saved.',
    actions: tabs('Start from', [example, ...mappingTabs('/playground', connections, chosen)]),
    body: html`<form class="card playground" method="post" enctype="multipart/form-data"
        action="${linkTo('/playground', query)}#result">
      ${editor('mapping', 'Mapping', 'YAML or JSON', form)}
      ${editor('response', 'Response', 'JSON or XML, as the store sends it', form)}
      ${editor('parameters', 'Parameters', 'For rows that name one, such as currency: USD', form)}
      <div class="actions">
        <button class="button primary">Show the rows</button>
        ${
          chosen &&
          html`<button class="button" formnovalidate
            formaction="${linkTo('/playground', { ...query, sample: 1 })}">Load a sample from ${chosen.connection.name}</button>`
        }
      </div>
    </form>`,
  };
}

/** A browser drops a textarea's first line break, so one is put there for it to drop. */
function editor(
  name: keyof PlaygroundForm,
  label: string,
  hint: string,
  form: PlaygroundForm,
): Html {
  return html`<div class="editor ${name}">
    <label for="${name}">${label}</label> <span class="muted" id="${name}-hint">${hint}</span>
    <textarea id="${name}" name="${name}" aria-describedby="${name}-hint" wrap="off"
      spellcheck="false" autocapitalize="off" ${name !== 'parameters' && 'required'}>
${form[name]}</textarea>
  </div>`;
}

function resultView(result: PreviewResult): Content {
  if ('errors' in result) return notice('bad', 'No rows were made', messageList(result.errors));
  const { warnings, rejects, tables, outline } = result;
  return [
    warnings.length > 0 && notice('warn', 'Warnings', messageList(warnings)),
    rejects.length > 0 && notice('bad', 'Rejects', messageList(rejects)),
    tables.map(tableCard),
    card('Parent Sequence', mappingTree(outline)),
  ];
}

function tableCard({ name, fields, rows, total }: PreviewTable): Html {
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
