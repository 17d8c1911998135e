import {
  createMultipart,
  formatContentType,
  type Part,
  parseContentType,
} from '@shelfsync/headers';
import type { Body } from './encoded-body.ts';
import { invalidRequest } from './errors.ts';
import { fieldsOf } from './fields.ts';
import { uploadOf } from './files.ts';
import type { ApiFunction, FileInput, Inputs } from './function.ts';
import { MASK } from './secrets.ts';
import type { BoundVariable } from './variables.ts';

/** The call's fields, then the variables in sequence order, then the files that none of them took. */
export async function multipartBody(
  fn: ApiFunction,
  inputs: Inputs,
  variables: readonly BoundVariable[],
  statedType = 'multipart/form-data',
): Promise<Body> {
  const { type, parameters } = parseContentType(statedType);
  if (!type.startsWith('multipart/')) {
    throw invalidRequest(`a multipart body cannot be sent as ${type}: remove that Content-Type.`);
  }

  const parts: Part[] = fieldsOf(inputs.body).map(([name, value]) => ({ name, value }));
  const files = [...(inputs.files ?? [])];
  const lastForFiles = variables.findLast(({ variable }) => variable.file);
  for (const bound of variables) {
    const { name, text, label, variable } = bound;
    if (!variable.file) {
      parts.push({ name, value: text, type: variable.contentType });
      continue;
    }
    const taken = files.splice(0, bound === lastForFiles ? files.length : 1);
    if (taken.length === 0 && variable.ifNull !== 'omit') {
      throw invalidRequest(`${label} needs a file, but none was given for it.`);
    }
    for (const file of taken) {
      parts.push(await filePart({ ...file, name, type: variable.contentType ?? file.type }));
    }
  }
  for (const file of files) parts.push(await filePart(file));

  const { boundary, size, open } = await createMultipart(parts, {
    boundary: parameters.boundary,
    filenames: fn.filenames,
  });
  return {
    type: formatContentType({ type, parameters: { ...parameters, boundary } }),
    length: size,
    open,
    describe: () => parts.map(describe).join('\n'),
  };
}

async function filePart(file: FileInput): Promise<Part> {
  const content = await uploadOf(file);
  return { name: file.name ?? 'file', filename: content.filename, type: content.type, content };
}

/** An upload target's fields sign the request, as a URL's query would. */
const SIGNING_FIELD = /(signature|credential|security-token|^policy)$/i;

function describe(part: Part): string {
  if ('content' in part) return `${part.name}: [${part.filename}, ${part.type}]`;
  return `${part.name}: ${SIGNING_FIELD.test(part.name) ? MASK : part.value}`;
}
