/** One attempt at one API call. Nothing in it holds a secret. */
export interface Message {
  readonly function: string;
  readonly method: string;
  readonly url: string;
  readonly attempt: number;
  readonly startedAt: number;
  readonly durationMs: number;
  /** Absent when no response came. */
  readonly status?: number;
  /** Why the attempt failed, also when its status was 200. */
  readonly error?: string;
  /** The bodies as text, made on demand, because most are never kept. */
  bodies(): { request?: string; response?: string };
}

/** A pause before a call: to stay inside a rate limit, after being throttled, or before a retry. */
export interface Wait {
  readonly reason: 'pacing' | 'throttled' | 'retry';
  readonly ms: number;
  /** What a connector waits for, in its own words. */
  readonly detail?: string;
}
