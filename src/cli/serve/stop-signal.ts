/** npm passes on a Ctrl-C that the terminal has already sent to the whole group, so one press arrives twice. */
const ECHO_MS = 1000;

/** Aborts on SIGTERM or SIGINT. A second Ctrl-C calls `force`. */
export function stopSignal(force: () => void): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    first ??= performance.now();
    controller.abort();
    if (signal === 'SIGINT' && performance.now() - first > ECHO_MS) force();
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  return controller.signal;
}
