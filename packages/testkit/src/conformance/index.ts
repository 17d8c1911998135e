export {
  type ConformanceCheck,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  checkConformance,
} from './conformance.ts';
