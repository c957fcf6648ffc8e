export type Run<Output> = (value: unknown) => Output;

/** Compiled code calls `current`, which after the first call is the function itself, and so can be inlined. */
export type Lazy<Output> = Run<Output> & { current: Run<Output> };

/** Calls `make` when the function is first used. */
export function lazily<Output>(make: () => Run<Output>): Lazy<Output> {
  const lazy: Lazy<Output> = Object.assign((value: unknown) => lazy.current(value), {
    current(value: unknown): Output {
      const made = make();
      lazy.current = made;
      const result = made(value);
      if (isLazy(made)) lazy.current = made.current;
      return result;
    },
  });
  return lazy;
}

export function isLazy<Output>(run: Run<Output>): run is Lazy<Output> {
  return 'current' in run;
}
