import { BodyError, HeaderError, stringifyJson, stringifyXml } from '@shelfsync/headers';
import type { Body } from './encoded-body.ts';
import { invalidRequest } from './errors.ts';
import { documentOf, fieldsOf } from './fields.ts';
import { uploadOf } from './files.ts';
import type { ApiFunction, BodyFormat, FileInput, Inputs } from './function.ts';
import { multipartBody } from './multipart.ts';
import type { BoundVariable } from './variables.ts';

/** `statedType` is a Content-Type that the function sets by hand. */
export async function buildBody(
  fn: ApiFunction,
  inputs: Inputs,
  variables: readonly BoundVariable[],
  statedType: string | undefined,
): Promise<Body | undefined> {
  const { files = [] } = inputs;
  const hasValues = inputs.body !== undefined || variables.some(({ variable }) => !variable.file);
  const format = fn.body ?? impliedFormat(fn, hasValues, files, statedType);
  if (files.length > 0 && format !== 'file' && format !== 'multipart') {
    throw invalidRequest(`a ${format} body cannot carry a file: use a multipart or a file body.`);
  }

  try {
    switch (format) {
      case undefined:
        return undefined;
      case 'json':
        return textBody(
          stringifyJson(documentOf(inputs.body, variables)),
          statedType ?? 'application/json',
        );
      case 'xml':
        return textBody(
          stringifyXml(documentOf(inputs.body, variables)),
          statedType ?? 'application/xml',
        );
      case 'form': {
        const form = new URLSearchParams(fieldsOf(inputs.body));
        for (const { name, text } of variables) form.append(name, text);
        return textBody(form.toString(), statedType ?? 'application/x-www-form-urlencoded');
      }
      case 'multipart':
        return await multipartBody(fn, inputs, variables, statedType);
      case 'file':
        if (hasValues)
          throw invalidRequest('a file body has no room for values: use a multipart body.');
        return await fileBody(files, statedType);
    }
  } catch (error) {
    throw error instanceof BodyError || error instanceof HeaderError
      ? invalidRequest(error.message)
      : error;
  }
}

function impliedFormat(
  { variables = [] }: ApiFunction,
  hasValues: boolean,
  files: readonly FileInput[],
  statedType = '',
): BodyFormat | undefined {
  const hasParts = variables.some(({ file, contentType }) => file || contentType);
  if (hasParts) return 'multipart';
  if (!hasValues && files.length === 0) return undefined;
  if (/^\s*multipart\//i.test(statedType)) return 'multipart';
  if (files.length > 0)
    return variables.some(({ scope }) => scope === 'body') || hasValues ? 'multipart' : 'file';
  if (/x-www-form-urlencoded/i.test(statedType)) return 'form';
  return /[/+]xml\s*(;|$)/i.test(statedType) ? 'xml' : 'json';
}

function textBody(text: string, type: string): Body {
  const bytes = Buffer.from(text);
  const claimsOtherCharset = /;\s*charset=(?!"?utf-?8)/i.test(type);
  if (claimsOtherCharset && bytes.length !== text.length) {
    throw invalidRequest(
      `the body is UTF-8, but its Content-Type says ${type}: remove the charset.`,
    );
  }
  return { type, length: bytes.length, open: () => bytes, describe: () => text };
}

async function fileBody(
  files: readonly FileInput[],
  statedType: string | undefined,
): Promise<Body> {
  const [file, ...others] = files;
  if (!file) throw invalidRequest('its body is a file, but none was given.');
  if (others.length > 0) throw invalidRequest('several files need a multipart body.');
  const { filename, type, size, open } = await uploadOf(file);
  return { type: statedType ?? type, length: size, open, describe: () => `[${filename}]` };
}
