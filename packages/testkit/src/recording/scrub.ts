import { MASK, type Secrets } from '@shelfsync/http';
import {
  type Connection,
  isPersonalPath,
  maskPersonalBody,
  type PersonalFields,
} from '@shelfsync/sync';
import { editBytes, editStrings, isUtf8Text, jsonIn } from './bodies.ts';
import { rewriteJson } from './json-text.ts';
import { Masker } from './masking.ts';
import {
  type Exchange,
  OWN_ORIGIN,
  type RecordedRequest,
  type RecordedResponse,
} from './recording.ts';
import { Stabiliser } from './volatile.ts';

/** An exchange before its secrets are removed. */
export interface RawExchange extends Exchange {
  readonly requestHeaders: Readonly<Record<string, string>>;
  /** A download, whose layout is part of its content. */
  readonly verbatim: boolean;
  readonly personalFields?: PersonalFields;
}

export interface Scrubbers {
  readonly masker: Masker;
  readonly stabiliser: Stabiliser;
}

/** `secrets` are those that the run knows, and `sinceTimes` are where its reads of changes began. */
export function scrubbersFor(
  { connector, settings }: Connection,
  secrets: Secrets,
  sinceTimes: readonly string[] = [],
): Scrubbers {
  const { auth } = connector.api(settings);
  const keyName = auth?.type === 'apiKey' ? auth.name : undefined;
  return {
    masker: new Masker(secrets, connector.secrets ?? [], keyName),
    stabiliser: new Stabiliser(connector.volatile ?? [], sinceTimes),
  };
}

/** Removes secrets and volatile values. It takes two passes, as a later call may reveal a secret. */
export function scrub(exchanges: readonly RawExchange[], scrubbers: Scrubbers): Exchange[] {
  for (const exchange of exchanges) learnFrom(exchange, scrubbers);
  return exchanges.map(({ request, response, function: name, ...how }) => ({
    function: name,
    request: scrubRequest(request, scrubbers),
    response: 'error' in response ? response : scrubResponse(response, how, scrubbers),
  }));
}

export function scrubRequest(
  { method, url, body }: RecordedRequest,
  { masker, stabiliser }: Scrubbers,
): RecordedRequest {
  const clean = (text: string, path: readonly string[] = []): string =>
    masker.isSecret(path) ? MASK : masker.maskRequest(stabiliser.inRequest(text));
  return {
    method,
    url: clean(url).replace(`${OWN_ORIGIN}/`, '/'),
    body: body === undefined ? undefined : editStrings(body, clean),
  };
}

function learnFrom(exchange: RawExchange, { masker, stabiliser }: Scrubbers): void {
  const { requestHeaders, response } = exchange;
  const responseHeaders = 'error' in response ? {} : response.headers;
  for (const [name, value] of [requestHeaders, responseHeaders].flatMap(Object.entries)) {
    masker.learnFromHeader(name.toLowerCase(), value);
  }

  const document = 'error' in response ? undefined : jsonIn(response.body.toString());
  editStrings(document ?? null, (text, path) => {
    if (masker.isSecret(path)) masker.learn(text);
    else if (stabiliser.isVolatile(path)) stabiliser.learn(text);
    return text;
  });
}

function scrubResponse(
  response: RecordedResponse,
  { verbatim, personalFields = [] }: Pick<RawExchange, 'verbatim' | 'personalFields'>,
  { masker, stabiliser }: Scrubbers,
): RecordedResponse {
  const isPersonal = (path: readonly string[]) => isPersonalPath(personalFields, path);
  // A blank stays blank, so that a replay gives the same nulls.
  const clean = (text: string, path: readonly string[] = []): string =>
    masker.isSecret(path) || (text !== '' && isPersonal(path))
      ? MASK
      : masker.mask(stabiliser.inResponse(text, path));

  const headers = Object.entries(response.headers)
    .filter(([name]) => !masker.isSecretHeader(name) && !stabiliser.isVolatileHeader(name))
    .map(([name, value]) => [name, clean(value)] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1));

  const text = !verbatim && isUtf8Text(response) ? response.body.toString() : '';
  const body =
    jsonIn(text) === undefined
      ? editBytes(response.body, (bytes) => clean(maskPersonalBody(personalFields, bytes)))
      : Buffer.from(
          rewriteJson(text, {
            text: clean,
            number: (literal, path) => (masker.isSecret(path) || isPersonal(path) ? '0' : literal),
            omits: (path, isText) => !isText && stabiliser.isVolatile(path),
          }),
        );
  return { ...response, headers: Object.fromEntries(headers), body };
}
