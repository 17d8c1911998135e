import { Readable } from 'node:stream';
import { onTestFinished, vi } from 'vitest';

export interface Answer {
  readonly body?: unknown;
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
}

/**
 * Time for the current test that passes only when all else waits, so that calls which overlap
 * can be timed exactly. Sockets cannot keep to it, so a function takes the server's place.
 */
export function virtualTime() {
  vi.useFakeTimers({ now: 0, toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());

  const sleep = (ms: number, signal?: AbortSignal) =>
    new Promise<void>((resolve, reject) => {
      signal?.throwIfAborted();
      setTimeout(resolve, ms);
      signal?.addEventListener('abort', () => reject(signal.reason));
    });

  return {
    clock: { now: () => Date.now(), sleep },

    /** Lets time pass until the work has ended. */
    async run<T>(work: Promise<T>): Promise<T> {
      let hasEnded = false;
      void Promise.allSettled([work]).then(() => (hasEnded = true));
      while (!hasEnded) await vi.advanceTimersToNextTimerAsync();
      return work;
    },

    /** A client's transport. `calls` has each call, with how many were in flight once it began. */
    serve(answer: (url: URL, wait: (ms: number) => Promise<void>) => Promise<Answer>) {
      const server = {
        calls: [] as { url: URL; at: number; inFlight: number }[],
        inFlight: 0,
        async transport({ url }: { url: URL }, signal: AbortSignal) {
          server.calls.push({ url, at: Date.now(), inFlight: ++server.inFlight });
          try {
            const {
              body = {},
              status = 200,
              headers,
            } = await answer(url, (ms) => sleep(ms, signal));
            const text = typeof body === 'string' ? body : JSON.stringify(body);
            return {
              status,
              headers: { 'content-type': 'application/json', ...headers },
              body: Readable.from([Buffer.from(text)]),
            };
          } finally {
            server.inFlight--;
          }
        },
      };
      return server;
    },
  };
}
