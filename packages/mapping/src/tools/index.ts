export { type BufferEntry, dataBuffer } from './data-buffer.ts';
export { freeName } from './guess-field.ts';
export { renumberMapping } from './renumber.ts';
export { drawMermaid, drawTree, type OutlineEntry, outlineOf } from './show.ts';
export { suggestMapping } from './suggest.ts';
