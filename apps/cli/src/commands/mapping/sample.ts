import { loadConfig, prepareConnections } from '@shelfsync/config';
import { CommandError, UsageError } from '@shelfsync/config/errors';
import { MappingFile } from '@shelfsync/mapping';
import { yellow } from '@shelfsync/output';
import { type Connection, DEFAULT_MAPPING, readSample, type Sample } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';
import { writeOutput } from './output-file.ts';

interface SampleFlags {
  readonly output?: string;
  readonly stream?: string;
  readonly limit?: number;
}

export async function sample(
  invocation: Invocation,
  name: string,
  { output, stream: streamName, limit }: SampleFlags,
): Promise<Outcome> {
  const { configFile, err, signal } = invocation;
  const config = await loadConfig({ file: configFile, connections: [name], without: ['worker'] });
  const [connection] = (await prepareConnections(config)) as [Connection];
  const stream = connection.streams.find((it) => it.name === (streamName ?? it.name));
  if (!stream) throw noStream(connection, streamName);

  const warn = (text: string) => err.line(yellow('warning: '), text);
  const found = await readSample(connection, stream, { limit, signal, warn });
  if (!found)
    throw new CommandError(`${name}: the store has no ${stream.name} to take a sample of.`);

  const stem = streamName === undefined ? name : `${name}.${streamName}`;
  const file = output ?? `${stem}.sample.json`;
  await writeOutput(invocation, `${JSON.stringify(found.document, null, 2)}\n`, file);
  if (file !== '-') err.line(`Try it: ${mapCommand(connection, found, file)}`);
  const { document, parameters } = found;
  const where = file === '-' ? { document } : { file };
  return { json: { connection: name, stream: stream.name, parameters, ...where } };
}

function noStream({ name, streams }: Connection, wanted: string | undefined): UsageError {
  if (streams.length === 0) {
    return new UsageError(
      `${name} has nothing to sync yet. Save a function's answer with "shelfsync call" instead.`,
    );
  }
  const names = streams.map((it) => it.name).join(', ');
  return new UsageError(`${name} has no stream "${wanted}" turned on. Use one of: ${names}.`);
}

function mapCommand(
  { connector, mappings }: Connection,
  { mapping, parameters }: Sample,
  file: string,
): string {
  const source = mappings.get(mapping)?.layers.at(-1);
  const own = mapping === DEFAULT_MAPPING ? connector.name : `${connector.name}/${mapping}`;
  const words = [
    ...['--mapping', source instanceof MappingFile ? source.name : own],
    ...Object.entries(parameters).flatMap(([key, value]) => ['--param', `${key}=${value}`]),
    file,
  ];
  const quoted = (word: string) =>
    /^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return `shelfsync map ${words.map(quoted).join(' ')}`;
}
