export { joinPath } from '../document/paths.ts';
export { type BufferEntry, collectStats, dataBuffer, type Stats } from './data-buffer.ts';
export { freeName, guessType } from './guess-field.ts';
export { renumberMapping } from './renumber.ts';
export { drawMermaid, drawTree, type OutlineEntry, outlineOf } from './show.ts';
export { childrenOf, isRecordList, suggestMapping, topRecords } from './suggest.ts';
