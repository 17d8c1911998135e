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
  type ContentTypeLines,
  type DecodedBody,
  type DecodedDocument,
  type DocumentFormat,
  decodeBody,
  decodeDocument,
  documentFormat,
  responseContentType,
} from './decoding/body.ts';
export { parseJson } from './decoding/json.ts';
export { MAX_DEPTH, MAX_DOCUMENT_BYTES } from './decoding/limits.ts';
export { decodeText, type TextOptions } from './decoding/text.ts';
export { parseXml } from './decoding/xml.ts';
export type { XmlObject, XmlValue } from './decoding/xml-element.ts';
export { ExactNumber, stringifyJson } from './encoding/json.ts';
export { stringifyXml } from './encoding/xml.ts';
export { BodyError, type BodyErrorCode, HeaderError, type HeaderErrorCode } from './errors.ts';
export { type HeaderParameters, isToken, type Mode } from './grammar.ts';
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
