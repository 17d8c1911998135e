import { loadConfig, prepareConnections } from '@shelfsync/config';
import { describeFailure, EXIT, type Failure, UsageError } from '@shelfsync/config/errors';
import {
  checkImage,
  ImageFileError,
  type ImageLimits,
  type UploadedImage,
} from '@shelfsync/connector-kit';
import { Secrets } from '@shelfsync/http';
import { dim, green, red, yellow } from '@shelfsync/output';
import { createContext } from '@shelfsync/sync';
import type { Invocation, Outcome } from '../../action.ts';

/** What became of one file. With `unknown`, the store may or may not have it. */
interface Upload extends Partial<UploadedImage> {
  readonly file: string;
  readonly status: keyof typeof LABELS;
}

const LABELS = {
  uploaded: green('uploaded'),
  failed: red('failed  '),
  unknown: yellow('unknown '),
  skipped: dim('not sent'),
};

const INTERRUPTED: Failure = {
  code: 'OUTCOME_UNKNOWN',
  message: 'Stopped before the store had answered. Look at the product before you send it again.',
};

export async function uploadImage(
  invocation: Invocation,
  name: string,
  productId: string,
  files: readonly string[],
): Promise<Outcome> {
  const { configFile, out, err } = invocation;
  const config = await loadConfig({ file: configFile, connections: [name], without: ['worker'] });
  const [connection] = await prepareConnections(config);
  if (!connection?.connector.uploadImage) {
    throw new UsageError(
      `${name}: the ${connection?.connector.name} connector cannot upload images.`,
    );
  }
  const { connector } = connection;
  if (connector.imageLimits) await checkAll(files, connector.imageLimits);

  const { signal } = invocation;
  const secrets = new Secrets();
  const warn = (text: string): void => err.line(yellow('warning: '), secrets.mask(text));
  const context = createContext(connection, { signal, secrets, warn });

  const images: Upload[] = [];
  let error: Failure | undefined;
  for (const file of files) {
    let upload: Upload = { file, status: 'skipped' };
    try {
      if (!error) {
        const image = await connector.uploadImage?.(context, productId, file);
        upload = { file, status: 'uploaded', ...image };
      }
    } catch (thrown) {
      const { code, message } = signal.aborted ? INTERRUPTED : describeFailure(thrown);
      error = { code, message: `${name}: ${file}: ${secrets.mask(message)}` };
      upload = { file, status: code === 'OUTCOME_UNKNOWN' ? 'unknown' : 'failed' };
    }
    images.push(upload);
    const stored = upload.id === undefined ? '' : `  image ${upload.id}  ${upload.url ?? ''}`;
    out.line(LABELS[upload.status], `  ${file}`, dim(stored.trimEnd()));
  }

  if (error) err.line(red('error: '), error.message);
  return {
    json: { connection: name, productId, images, error },
    exitCode: error ? EXIT.failed : EXIT.done,
  };
}

async function checkAll(files: readonly string[], limits: ImageLimits): Promise<void> {
  const problems: string[] = [];
  for (const file of files) {
    try {
      await checkImage(file, limits);
    } catch (error) {
      if (!(error instanceof ImageFileError)) throw error;
      problems.push(error.message);
    }
  }
  if (problems.length > 0) throw new UsageError([...problems, 'Nothing was sent.'].join('\n'));
}
