import { HttpError, type Json, valueAt, z } from '@shelfsync/connector-kit';
import type { DestinationContext } from '@shelfsync/delivery/contract';
import { ADVICE, errorIn } from './api.ts';
import { type Answer, failureOf, MAX_PARTS, type Properties, sendBatch } from './batch.ts';
import type { Settings } from './settings.ts';

export const STANDARD_API = 'v2.0';

/** About 30 terms exceed a filter's limit of 100 nodes. */
const MAX_TERMS = 15;
/** Well below the 8,099 characters of a query string. */
const MAX_FILTER_LENGTH = 4000;
const READ_ATTEMPTS = 8;

const entitySchema = z.custom<Properties>((it) => typeof it === 'object' && it !== null);
const pageSchema = z.object({
  value: z.array(entitySchema),
  '@odata.nextLink': z.string().nullish(),
});

/** Where an entity set is. The name of a custom page's set has its API before it. */
export function addressOf(name: string): { api: string; entitySet: string } {
  const at = name.lastIndexOf('/');
  return { api: at < 0 ? STANDARD_API : name.slice(0, at), entitySet: name.slice(at + 1) };
}

export function literalOf(value: Json | undefined): string {
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
}

/** Business Central trims codes and puts them in capitals. */
export function asCode(value: Json | undefined): string {
  return String(value ?? '')
    .trim()
    .toUpperCase();
}

export async function openCompany(context: DestinationContext<Settings>): Promise<Company> {
  const { client, settings } = context;
  const { document } = await client.call({ name: 'companies', path: `${STANDARD_API}/companies` });
  const companies = await allPages(context, 'companies', document);
  for (const field of ['id', 'name', 'displayName']) {
    const [only, ...others] = companies.filter(
      (it) => asCode(it[field]) === asCode(settings.company),
    );
    if (only && others.length === 0)
      return new Company(context, String(only.id), String(only.name));
  }
  const names = companies.map(({ name }) => name).join(', ') || 'none';
  throw new HttpError(
    'CONFIG',
    `There is no company "${settings.company}". The app can see: ${names}.`,
  );
}

/** Reads one company's entities. */
export class Company {
  constructor(
    readonly context: DestinationContext<Settings>,
    readonly id: string,
    readonly name: string,
  ) {}

  /** From the API's root. */
  urlOf(path: string): string {
    return `companies(${this.id})/${path}`;
  }

  async list(name: string, query = ''): Promise<Properties[]> {
    const { api, entitySet } = addressOf(name);
    const [answer] = await this.#get(api, entitySet, [`${entitySet}${query}`]);
    return this.#entitiesIn(entitySet, answer);
  }

  /** Every entity whose field has one of these values, and perhaps more: `*` may be a wildcard. */
  async where(
    name: string,
    field: string,
    values: readonly Json[],
    query = '',
  ): Promise<Properties[]> {
    const { api, entitySet } = addressOf(name);
    const terms = [
      ...new Set(values.map((it) => encodeURIComponent(`${field} eq ${literalOf(it)}`))),
    ];
    const found: Properties[] = [];
    for (let groups = groupsOf(terms); groups.length > 0; ) {
      const paths = groups.map((group) => `${entitySet}?$filter=${group.join('%20or%20')}${query}`);
      const answers = await this.#get(api, entitySet, paths);
      const singles: string[][] = [];
      for (const [at, group] of groups.entries()) {
        // A value that is too long for its field fails the whole filter. No entity can have it.
        if (!isBadValue(answers[at])) {
          for (const entity of await this.#entitiesIn(entitySet, answers[at])) found.push(entity);
        } else if (group.length > 1) {
          singles.push(...group.map((term) => [term]));
        }
      }
      groups = singles;
    }
    return found;
  }

  /** `keys` are as they stand in a URL. */
  async byKeys(name: string, keys: readonly string[]): Promise<(Properties | undefined)[]> {
    const { api, entitySet } = addressOf(name);
    const answers = await this.#get(
      api,
      entitySet,
      keys.map((key) => `${entitySet}(${key})`),
    );
    return answers.map((answer) => {
      if (answer.status === 404 || errorIn(answer.body).code === 'Internal_RecordNotFound')
        return undefined;
      const entity = entitySchema.safeParse(bodyOf(entitySet, answer)).data;
      if (!entity) throw new HttpError('BAD_RESPONSE', `${entitySet}: the answer holds no entity.`);
      return entity;
    });
  }

  async #entitiesIn(name: string, answer: Answer | undefined): Promise<Properties[]> {
    return allPages(this.context, name, answer && bodyOf(name, answer));
  }

  /** One path is a plain call, and more are batches. What is left is a success or a refusal. */
  async #get(api: string, name: string, paths: readonly string[]): Promise<Answer[]> {
    const { client, clock, signal } = this.context;
    const [only] = paths;
    if (only !== undefined && paths.length === 1) {
      const path = `${api}/${this.urlOf(only)}`;
      const { status, document } = await client.call({ name, path, allowStatus: [400, 404] });
      return [{ status, body: document }];
    }

    const answers: Answer[] = [];
    let open = paths.map((path, at) => ({ at, method: 'GET' as const, url: this.urlOf(path) }));
    for (let failures = 0; open.length > 0; ) {
      const parts = open.slice(0, MAX_PARTS);
      const given = await sendBatch(client, { name, api, parts });
      let transient: { message: string; waitMs?: number | undefined } | undefined;
      for (const [index, { at }] of parts.entries()) {
        const answer = given[index];
        const failure = answer && answer.status >= 300 ? failureOf(answer, name) : undefined;
        if (failure && failure.kind !== 'refused' && answer?.status !== 404) transient = failure;
        else if (answer) answers[at] = answer;
      }
      const before = open.length;
      open = open.filter(({ at }) => !answers[at]);
      failures = open.length < before ? 0 : failures + 1;
      if (failures >= READ_ATTEMPTS) {
        const message = transient?.message ?? 'The batch left parts unanswered.';
        throw new HttpError(
          'SERVER_ERROR',
          `${name}: ${message} Gave up after ${failures} attempts.`,
        );
      }
      if (transient) await clock.sleep(transient.waitMs ?? 250 * 2 ** failures, signal);
    }
    return answers;
  }
}

function groupsOf(terms: readonly string[]): string[][] {
  const groups: string[][] = [];
  for (const term of terms) {
    const last = groups.at(-1);
    const fits =
      last && last.length < MAX_TERMS && last.join().length + term.length < MAX_FILTER_LENGTH;
    if (fits) last.push(term);
    else groups.push([term]);
  }
  return groups;
}

function isBadValue(answer: Answer | undefined): boolean {
  return /^Application_(FilterError|StringExceeded)/.test(errorIn(answer?.body).code);
}

/** A read that failed must never pass for one that found nothing. */
function bodyOf(name: string, { status, body }: Answer): Json | undefined {
  if (status < 300) return body;
  const sentences = [
    `${name}: Business Central answered ${status}.`,
    errorIn(body).message,
    ADVICE[status],
  ];
  throw new HttpError('REFUSED', sentences.filter(Boolean).join(' '), status);
}

async function allPages(
  { client }: DestinationContext<Settings>,
  name: string,
  first: Json | undefined,
): Promise<Properties[]> {
  const entities: Properties[] = [];
  const seen = new Set<string>();
  for (let document = first; ; ) {
    const page = pageSchema.safeParse(document).data;
    const url = page?.['@odata.nextLink'];
    if (!page || (url && seen.has(url))) {
      throw new HttpError('BAD_RESPONSE', `${name}: the answer is not the next page of a list.`);
    }
    for (const entity of page.value) entities.push(entity);
    if (!url) return entities;
    seen.add(url);
    ({ document } = await client.call({ name, path: '' }, { url }));
  }
}

export function etagOf(entity: Properties): string | undefined {
  const etag = valueAt(entity, '@odata.etag');
  return typeof etag === 'string' ? etag : undefined;
}
