import { EXIT } from '@shelfsync/config/errors';

/** Under npx or npm run, one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const DUPLICATE_SIGNAL_MS = 1000;

/** The first SIGINT or SIGTERM aborts the signal. A later one ends the process. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  const stop = (): void => {
    if (!controller.signal.aborted) {
      firstAt = performance.now();
      controller.abort();
    } else if (performance.now() - firstAt > DUPLICATE_SIGNAL_MS) {
      process.exit(EXIT.failed);
    }
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
