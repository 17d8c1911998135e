export const LIMITS = {
  seconds: 5,
  heapMb: 256,
  resultMb: 2,
  atOnce: 2,
} as const;
