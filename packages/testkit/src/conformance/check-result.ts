/** What one check found. */
export type CheckResult =
  | { readonly outcome: 'passed' }
  | {
      readonly outcome: 'failed' | 'inapplicable';
      readonly seen: string;
      /** The usual cause, and its fix. */
      readonly advice: string;
    };

export const PASSED: CheckResult = { outcome: 'passed' };

export function failed(seen: string, advice: string): CheckResult {
  return { outcome: 'failed', seen, advice };
}

export function inapplicable(seen: string, advice: string): CheckResult {
  return { outcome: 'inapplicable', seen, advice };
}
