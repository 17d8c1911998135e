export {
  type ContentDispositionInit,
  formatContentDisposition,
} from './content-disposition/format.ts';
export {
  type ContentDisposition,
  type ContentDispositionOptions,
  parseContentDisposition,
} from './content-disposition/parse.ts';
export { safeFilename } from './content-disposition/safe-filename.ts';
export { type ContentTypeInit, formatContentType } from './content-type/format.ts';
export {
  type ContentTypeOptions,
  isValidContentType,
  parseContentType,
  parseMediaType,
} from './content-type/parse.ts';
export type { ContentTypeSource } from './content-type/source.ts';
export type { ContentType } from './content-type/strict.ts';
export {
  type DecodedBody,
  type DecodedDocument,
  type DocumentFormat,
  decodeBody,
  decodeDocument,
  documentFormat,
  responseContentType,
} from './decoding/body.ts';
export { parseJson } from './decoding/json.ts';
export { MAX_DOCUMENT_BYTES } from './decoding/limits.ts';
export { decodeText } from './decoding/text.ts';
export { parseXml } from './decoding/xml.ts';
export { ExactNumber, stringifyJson } from './encoding/json.ts';
export { stringifyXml } from './encoding/xml.ts';
export { BodyError, type BodyErrorCode, HeaderError, type HeaderErrorCode } from './errors.ts';
export { isToken } from './grammar.ts';
export {
  createMultipart,
  type MultipartBody,
  type MultipartOptions,
} from './multipart/multipart.ts';
export {
  type FieldPart,
  type FilePart,
  mediaTypeOfFile,
  type Part,
  type StreamedContent,
} from './multipart/part.ts';
