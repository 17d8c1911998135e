import type { Call, ImageInput } from '@shelfsync/testkit/simulators';
import { ApiError, type Fields } from './json.ts';

const MAX_BYTES = 8 * 2 ** 20;
const IMAGE_TYPE = /^image\/(bmp|gif|jpeg|png|vnd\.wap\.wbmp|x-xbitmap|webp)$/;

/** Reads the body of `POST /v3/catalog/products/{id}/images`: a file, or a URL in JSON. */
export async function readImageUpload(call: Call, productId: string): Promise<ImageInput> {
  const type = String(call.headers['content-type']);
  const multipart = type.startsWith('multipart/form-data');
  if (!multipart && !type.startsWith('application/json')) {
    throw new ApiError(415, 'The content type must be multipart/form-data or application/json.');
  }
  const fields = await readFields(new Response(call.body, { headers: { 'content-type': type } }));
  const { description, is_thumbnail: thumbnail } = fields;
  return {
    url: multipart ? storedUrl(fields, productId) : givenUrl(fields),
    alt: typeof description === 'string' ? description : null,
    main: thumbnail === undefined ? undefined : /^(true|1)$/.test(String(thumbnail)),
  };

  async function readFields(body: Response): Promise<Fields> {
    try {
      return multipart ? Object.fromEntries(await body.formData()) : Object(await body.json());
    } catch {
      throw new ApiError(400, 'The body could not be read.');
    }
  }
}

function storedUrl({ image_file: file, image_url: url }: Fields, productId: string): string {
  if (url !== undefined) throw invalid('image_url', 'Send image_url as JSON, with no image_file.');
  if (!(file instanceof File)) throw invalid('image_file', 'image_file must be a file.');
  if (!IMAGE_TYPE.test(file.type)) throw invalid('image_file', `${file.type} is not supported.`);
  if (file.size === 0 || file.size > MAX_BYTES) {
    throw invalid('image_file', 'The file must hold between 1 byte and 8 MB.');
  }
  return `https://images.example.com/${productId}/${encodeURIComponent(file.name)}`;
}

function givenUrl({ image_url: url }: Fields): string {
  if (typeof url === 'string' && URL.canParse(url) && url.length <= 255) return url;
  throw invalid('image_url', 'image_url must be a URL of at most 255 characters.');
}

function invalid(field: string, message: string): ApiError {
  return new ApiError(422, 'The image is not valid.', { [field]: message });
}
