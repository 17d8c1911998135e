export { type BufferEntry, dataBuffer } from './data-buffer.ts';
export { type Renumbered, type RenumberOptions, renumberMapping } from './renumber.ts';
export { drawMermaid, drawTree, type OutlineEntry, outlineOf } from './show.ts';
export { suggestMapping } from './suggest.ts';
