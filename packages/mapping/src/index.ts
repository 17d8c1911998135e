export { type Finding, formatFinding, MappingError, MappingFile } from './check/findings.ts';
export { compileMapping } from './compile.ts';
export * from './define.ts';
export type * from './definition.ts';
export type { MappingSource } from './plan.ts';
export * from './records.ts';
export * from './tables.ts';
export { roundDecimal } from './values/decimal.ts';
export { cleanJson, cleanText } from './values/text.ts';
