export { type BufferEntry, dataBuffer } from './data-buffer.ts';
export { renumberMapping } from './renumber.ts';
export { drawMermaid, drawTree, type OutlineEntry, outlineOf } from './show.ts';
export { suggestMapping } from './suggest.ts';
