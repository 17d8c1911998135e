export {
  type DocumentReject,
  type MappedDocument,
  mapDocument,
} from '@shelfsync/commerce';
export { defineMapping } from '@shelfsync/connector-kit';
export {
  type Condition,
  type ElementRow,
  type Field,
  type FieldType,
  type Finding,
  type Json,
  type Mapping,
  type MappingDefinition,
  MappingError,
  type MappingRow,
  type MappingSource,
  type Problem,
  type Processor,
  type ProcessorContext,
  type RecordNodeRow,
  type Row,
  type Step,
  type Table,
  type TableNodeRow,
  type Unit,
  type Value,
} from '@shelfsync/mapping';
export { mappingToYaml, parseMapping } from '@shelfsync/mapping/files';
export { type CompileOptions, compileMapping } from './compile-mapping.ts';
