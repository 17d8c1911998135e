import type { Call, Catalogue, Image, Reply } from '@shelfsync/testkit/simulators';
import { idOf, productNode, type Request, requireScope } from './nodes.ts';

const MAX_BYTES = 20 * 1024 * 1024;

export interface StagedInput {
  readonly filename: string;
  readonly mimeType: string;
  readonly httpMethod: string;
}

export interface MediaUpdate {
  readonly product?: { readonly id?: string };
  readonly media?: readonly { readonly originalSource: string; readonly alt?: string }[];
}

/** A file as the storage service received it. */
export interface StoredFile {
  readonly name: string;
  readonly type: string;
  readonly bytes: Buffer;
}

interface Target {
  readonly key: string;
  readonly method: string;
  readonly resourceUrl: string;
  readonly parameters: readonly { name: string; value: string }[];
  file?: StoredFile;
}

interface Attached {
  readonly productId: string;
  readonly image: Image;
  readonly url: string;
  readonly readyAt: number;
  readonly error: string | undefined;
}

/** Staged uploads, and the images that they become. */
export class Uploads {
  readonly files: StoredFile[] = [];
  readonly mediaErrors = new Map<string, string>();
  readonly #targets: Target[] = [];
  readonly #processing = new Set<Attached>();
  readonly #catalogue: Catalogue;
  readonly #clock: { now(): number };

  constructor(catalogue: Catalogue, clock: { now(): number }) {
    this.#catalogue = catalogue;
    this.#clock = clock;
  }

  stage(inputs: readonly StagedInput[], { storageOrigin }: Request): object {
    const stagedTargets = inputs.map(({ filename, mimeType, httpMethod }) => {
      const key = `tmp/${this.#targets.length + 1}/${encodeURIComponent(filename)}`;
      const parameters = Object.entries({
        'Content-Type': mimeType,
        success_action_status: '201',
        acl: 'private',
        key,
        'x-goog-signature': 'simulated-signature',
        policy: 'simulated-policy',
      }).map(([name, value]) => ({ name, value }));
      const target = {
        key,
        method: httpMethod,
        resourceUrl: `${storageOrigin}/${key}`,
        parameters,
      };
      this.#targets.push(target);
      return { ...target, url: `${storageOrigin}/` };
    });
    return { stagedTargets, userErrors: [] };
  }

  /** Takes a form with every parameter unchanged and in order, and the file last. */
  async receive({ method, headers, body }: Call): Promise<Reply> {
    const type = { 'content-type': String(headers['content-type']) };
    const form = await new Response(new Uint8Array(body), { headers: type }).formData();
    const target = this.#targets.find(({ key }) => key === form.get('key'));
    const fields = [...form];
    const [name, file] = fields.pop() ?? [];
    const expected = target?.parameters.map(({ name, value }) => [name, value]);
    if (target?.method !== method || JSON.stringify(fields) !== JSON.stringify(expected)) {
      return { status: 403, body: '<Error><Code>SignatureDoesNotMatch</Code></Error>' };
    }
    if (name !== 'file' || typeof file !== 'object' || file.size < 1 || file.size > MAX_BYTES) {
      return { status: 400, body: '<Error><Code>InvalidArgument</Code></Error>' };
    }
    target.file = {
      name: file.name,
      type: file.type,
      bytes: Buffer.from(await file.arrayBuffer()),
    };
    this.files.push(target.file);
    const reply = `<PostResponse><Key>${target.key}</Key></PostResponse>`;
    return { status: 201, headers: { 'content-type': 'application/xml' }, body: reply };
  }

  attach({ product, media = [] }: MediaUpdate, request: Request): object {
    requireScope(request, 'write_products', 'productUpdate');
    const productId = idOf('Product', product?.id ?? '');
    if (!this.#catalogue.get(productId)) {
      return { product: null, userErrors: [{ field: ['id'], message: 'Product does not exist' }] };
    }
    const { processingMs = 0, processingError } = request.options;
    for (const { originalSource, alt = null } of media) {
      const target = this.#targets.find(({ resourceUrl }) => resourceUrl === originalSource);
      const image = this.#catalogue.addImage(productId, { url: null, alt });
      this.#processing.add({
        productId,
        image,
        url: `https://images.example.com/files/${target?.key.split('/').at(-1)}?v=${image.id}`,
        readyAt: this.#clock.now() + processingMs,
        error: target?.file ? processingError : 'The file could not be downloaded.',
      });
    }
    return { product: productNode(this.#catalogue.update(productId, {})), userErrors: [] };
  }

  /** Gives its URL, or its error, to each image whose time in processing is up. */
  process(): void {
    for (const attached of this.#processing) {
      if (this.#clock.now() < attached.readyAt) continue;
      this.#processing.delete(attached);
      const { productId, image, url, error } = attached;
      if (error !== undefined) {
        this.mediaErrors.set(image.id, error);
        continue;
      }
      const images = this.#catalogue
        .get(productId)
        ?.images.map((other) => (other.id === image.id ? { ...other, url } : other));
      if (images) this.#catalogue.update(productId, { images });
    }
  }
}
