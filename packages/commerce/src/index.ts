export {
  compileItemMapping,
  createConnection,
  type DocumentReject,
  type ItemMappingOptions,
  type MappedDocument,
  mapDocument,
} from '@shelfsync/sync';
