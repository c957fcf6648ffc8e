import { type Provider, provide } from '../../runtime/provider.js';
import { readEnvFile } from './env-file.js';
import { Refusal, type Setting } from './setting.js';
import { SettingsError } from './settings-error.js';

/** Where settings are read from. */
export interface SettingsSource {
  /** Wins over the file. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** A file that must exist, or `false` for none. Default: `.env` in the working folder, if there is one. */
  envFile?: string | false;
}

/** An app provider of typed settings, which can also be read without an app. */
export interface Settings<Values> extends Provider<Values> {
  /** Reads the settings now. With `env` and no `envFile`, no file is read, so that a test sees only what it gives. */
  load(source?: SettingsSource): Values;
}

type ValuesOf<Shape> = { readonly [Name in keyof Shape]: Shape[Name] extends Setting<infer Value> ? Value : never };

/**
 * Declares settings. `databaseUrl` is read from `DATABASE_URL`, in the environment or else in `.env`.
 *
 * @example
 * export const settings = defineSettings({ databaseUrl: setting.url(), debug: setting.boolean({ default: false }) });
 * const { debug } = settings.load();
 */
export function defineSettings<Shape extends Record<string, Setting<unknown>>>(
  shape: Shape,
  options: SettingsSource & { prefix?: string } = {},
): Settings<ValuesOf<Shape>> {
  const load = (source: SettingsSource = {}): ValuesOf<Shape> => {
    const { env = options.env, envFile = source.env ? false : options.envFile } = source;
    return read(shape, options.prefix ?? '', { env, envFile }) as ValuesOf<Shape>;
  };
  const provider: Provider<unknown> = provide({ scope: 'app' }, () => load());
  return Object.assign(provider as Provider<ValuesOf<Shape>>, { load });
}

function read(shape: Record<string, Setting<unknown>>, prefix: string, source: SettingsSource): object {
  const { env = process.env, envFile = source.env ? false : undefined } = source;
  const path = envFile ?? '.env';
  const file = path === false ? undefined : readEnvFile(path, envFile !== undefined);
  const faults = file?.faults ?? [];
  const entries: [string, unknown][] = [];
  for (const [name, setting] of Object.entries(shape)) {
    const variable = setting.variable ?? prefix + upperSnakeCase(name);
    const inFile = env[variable] === undefined ? file?.variables.get(variable) : undefined;
    try {
      entries.push([name, setting.read(env[variable] ?? inFile?.text)]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(`${variable}${inFile ? ` (${path}:${inFile.line})` : ''} ${error.message}.`);
    }
  }
  if (faults.length > 0) throw new SettingsError(faults);
  return Object.freeze(Object.fromEntries(entries));
}

function upperSnakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_').toUpperCase();
}
