/** Providers as one app sees them: with its overrides in place, and their dependencies checked. */
import { checkProviders, injectionOf, isProvider, type Provider, type Providers } from './provider.js';

export interface Wired {
  provider: Provider<unknown>;
  needs: Needs;
}

export type Needs = readonly (readonly [name: string, wired: Wired])[];

/** A handler or verifier, with what it asks for. */
export interface Injected {
  needs: Needs;
  run(input: unknown, context: Record<string, unknown>): unknown;
}

export class Wiring {
  private readonly overrides: Map<Provider<unknown>, Provider<unknown>>;
  private readonly wired = new Map<Provider<unknown>, Wired>();
  private readonly open = new Set<Provider<unknown>>();

  constructor(overrides: readonly (readonly [Provider<unknown>, Provider<unknown>])[]) {
    if (!overrides.every((pair) => Array.isArray(pair) && pair.length === 2 && pair.every(isProvider))) {
      throw new TypeError('Each of overrides is a pair: [provider, replacementProvider], both made by provide().');
    }
    this.overrides = new Map(overrides);
  }

  /** All that has been asked for, each after its own dependencies. */
  get appProviders(): Wired[] {
    return [...this.wired.values()].filter(({ provider }) => provider.scope === 'app');
  }

  inject(target: (input: never) => unknown, owner: string): Injected {
    const { use, run } = injectionOf(target);
    return { needs: this.needsOf(use, owner), run };
  }

  /** `owner` begins the trail in an error, since providers have no names but those they are asked for by. */
  needsOf(use: Providers, owner: string, user?: Provider<unknown>): Needs {
    return Object.entries(checkProviders(use)).map(([name, asked]) => {
      const trail = `${owner} > ${name}`;
      // A replacement may use the provider that it replaces.
      const replacement = this.overrides.get(asked) ?? asked;
      const provider = replacement === user ? asked : replacement;
      if (user?.scope === 'app' && provider.scope === 'request') {
        throw new Error(
          `An app provider uses the request provider ${name} (${trail}), which does not exist at start. ` +
            `Give ${name} the scope 'app', or its user the scope 'request'.`,
        );
      }
      return [name, this.wire(provider, trail)];
    });
  }

  private wire(provider: Provider<unknown>, trail: string): Wired {
    const known = this.wired.get(provider);
    if (known) return known;
    if (this.open.has(provider)) throw new Error(`Through an override, a provider uses itself (${trail}).`);
    this.open.add(provider);
    try {
      const wired = { provider, needs: this.needsOf(provider.use, trail, provider) };
      this.wired.set(provider, wired);
      return wired;
    } finally {
      this.open.delete(provider);
    }
  }
}
