/** What one check found. */
export type Verdict =
  | { readonly outcome: 'passed' }
  | {
      readonly outcome: 'failed' | 'inapplicable';
      readonly seen: string;
      /** The usual cause, and its cure. */
      readonly advice: string;
    };

export const PASSED: Verdict = { outcome: 'passed' };

export function failed(seen: string, advice: string): Verdict {
  return { outcome: 'failed', seen, advice };
}

export function inapplicable(seen: string, advice: string): Verdict {
  return { outcome: 'inapplicable', seen, advice };
}
