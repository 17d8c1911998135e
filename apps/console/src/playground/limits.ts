export const LIMITS = {
  seconds: 5,
  heapMb: 256,
  resultMb: 2,
  concurrency: 2,
} as const;
