/** How one variable is read. Made by the functions of `setting`. */
export interface Setting<Value> {
  /** @internal */
  readonly variable: string | undefined;
  /** @internal Gets `undefined` for a variable that is not set. */
  readonly read: (text: string | undefined) => Value;
  /** Never set: it only carries the type. */
  readonly value?: Value;
}

interface Common<Value, Optional> {
  /** Used when the variable is not set, or is empty. */
  default?: Value;
  /** Gives `undefined` instead of a fault when the variable is not set. */
  optional?: Optional;
  /** The variable's whole name. Default: the setting's name in upper snake case, after the prefix. */
  variable?: string;
}

interface Bounds {
  minimum?: number;
  maximum?: number;
}

type Made<Value, Optional> = Setting<Optional extends true ? Value | undefined : Value>;

/** @internal Its message completes "NAME ...", and never holds the value. */
export class Refusal extends Error {}

const BOOLEANS = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

/**
 * The kinds of setting. Each is required unless it has a `default` or is `optional`.
 *
 * @example
 * defineSettings({ port: setting.integer({ default: 8000, maximum: 65535 }), token: setting.string() });
 */
export const setting = {
  /** Text, exactly as it is given. */
  string<Optional extends boolean = false>(
    options?: Common<string, Optional> & { minLength?: number; pattern?: RegExp },
  ): Made<string, Optional> {
    const { minLength = 0, pattern } = options ?? {};
    return declare(options, (text) => {
      if ([...text].length < minLength) throw new Refusal(`must have at least ${minLength} characters`);
      if (pattern && text.search(pattern) === -1) throw new Refusal(`must match ${pattern}`);
      return text;
    });
  },

  /** A whole number in decimal digits. */
  integer<Optional extends boolean = false>(options?: Common<number, Optional> & Bounds): Made<number, Optional> {
    return declare(options, (text) => {
      const value = /^[+-]?\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
      return within(Number.isSafeInteger(value) ? value : Number.NaN, 'a whole number', options);
    });
  },

  /** A number with a decimal point, such as `0.25`. */
  number<Optional extends boolean = false>(options?: Common<number, Optional> & Bounds): Made<number, Optional> {
    return declare(options, (text) => {
      const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : Number.NaN;
      return within(value, 'a number', options);
    });
  },

  /** true/false, 1/0, yes/no or on/off, in any case. */
  boolean<Optional extends boolean = false>(options?: Common<boolean, Optional>): Made<boolean, Optional> {
    return declare(options, (text) => {
      const value = BOOLEANS.get(text.trim().toLowerCase());
      if (value === undefined) throw new Refusal('must be true or false (or 1/0, yes/no, on/off)');
      return value;
    });
  },

  /** One of some words. */
  choice<const Word extends string, Optional extends boolean = false>(
    words: readonly Word[],
    options?: Common<NoInfer<Word>, Optional>,
  ): Made<Word, Optional> {
    return declare(options, (text) => {
      const word = words.find((candidate) => candidate === text.trim());
      if (word === undefined) throw new Refusal(`must be one of ${words.join(', ')}`);
      return word;
    });
  },

  /** An absolute URL, kept as text. `protocols` are written without the colon. */
  url<Optional extends boolean = false>(
    options?: Common<string, Optional> & { protocols?: readonly string[] },
  ): Made<string, Optional> {
    const protocols = options?.protocols;
    return declare(options, (text) => {
      const protocol = URL.canParse(text) ? new URL(text).protocol.slice(0, -1) : undefined;
      if (protocol !== undefined && (protocols?.includes(protocol) ?? true)) return text.trim();
      throw new Refusal(`must be a URL${protocols ? ` that starts with ${protocols.join(': or ')}:` : ''}`);
    });
  },

  /** Texts between commas, or a JSON array of them. An empty variable is an empty list, not the default. */
  list<Optional extends boolean = false>(
    options?: Common<readonly string[], Optional> & { pattern?: RegExp },
  ): Made<readonly string[], Optional> {
    const pattern = options?.pattern;
    const { variable, read } = declare<readonly string[], Optional>(options, (text) => {
      const items = parseList(text);
      const stray = pattern ? items.findIndex((item) => item.search(pattern) === -1) : -1;
      if (stray !== -1) throw new Refusal(`must have items that match ${pattern}, and item ${stray + 1} does not`);
      return items;
    });
    return { variable, read: (text) => (text?.trim() === '' ? [] : read(text)) } as Made<readonly string[], Optional>;
  },

  /** Whatever `parse` makes of the text. If it throws or gives `undefined`, the fault says "must be `expected`". */
  custom<Value, Optional extends boolean = false>(
    expected: string,
    parse: (text: string) => Value | undefined,
    options?: Common<NoInfer<Value>, Optional>,
  ): Made<Value, Optional> {
    return declare<Value, Optional>(options, (text) => {
      try {
        const value = parse(text);
        if (value !== undefined) return value;
      } catch {
        // A parser's own message tends to quote its input, which may be a secret.
      }
      throw new Refusal(`must be ${expected}`);
    });
  },
};

function declare<Value, Optional>(
  options: Common<Value, Optional> | undefined,
  parse: (text: string) => Value,
): Made<Value, Optional> {
  const read = (text: string | undefined): Value | undefined => {
    if (text?.trim()) return parse(text);
    if (options?.default !== undefined || options?.optional) return options.default;
    throw new Refusal(text === undefined ? 'is not set' : 'is empty');
  };
  return { variable: options?.variable, read } as Made<Value, Optional>;
}

function within(value: number, kind: string, { minimum, maximum }: Bounds = {}): number {
  if (Number.isFinite(value) && value >= (minimum ?? value) && value <= (maximum ?? value)) return value;
  if (minimum !== undefined && maximum !== undefined)
    throw new Refusal(`must be ${kind} from ${minimum} to ${maximum}`);
  if (minimum !== undefined) throw new Refusal(`must be ${kind}, at least ${minimum}`);
  throw new Refusal(`must be ${kind}${maximum === undefined ? '' : `, at most ${maximum}`}`);
}

function parseList(text: string): string[] {
  if (!/^\s*\[\s*["'\]]/.test(text)) {
    const items = text.split(',').map((item) => item.trim());
    return items.filter((item) => item !== '');
  }
  try {
    const items: unknown[] = JSON.parse(text);
    if (items.every((item) => typeof item === 'string')) return items;
  } catch {
    // JSON's own message quotes the text.
  }
  throw new Refusal('must be texts between commas, or a JSON array of strings');
}
