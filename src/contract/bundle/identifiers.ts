/** JSON Schema's own ways to name a schema: `$id` and the anchors. */
import { childrenOf, lineageOf, type Place, textAt } from '../source/place.js';

const dataKeys = new Set(['enum', 'const', 'default', 'example', 'examples']);
const schemaKeys = new Set(['schema', 'itemSchema', 'x-itemSchema', 'receive', 'send']);

export function joinUrl(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#.*/, '') : undefined;
}

function rebase(place: Place, base: string): string {
  const id = textAt(place, '$id');
  return id === undefined || id.startsWith('#') ? base : (joinUrl(id, base) ?? base);
}

/** The address that references at this place are relative to, and the value that has that address. */
export function resourceOf(place: Place): { base: string; top: Place } {
  let [base, top] = [place.file.url, place];
  for (const step of lineageOf(place)) {
    const next = rebase(step, base);
    if (next !== base || !step.parent) [base, top] = [next, step];
  }
  return { base, top };
}

/** The outermost schema around this place in an OpenAPI document. A schema pasted in from a file calls it `#`. */
export function outermostSchemaOf(place: Place): Place | undefined {
  return lineageOf(place).find(
    ({ key = '', parent }) => schemaKeys.has(key) || parent?.key === 'schemas' || parent?.key === 'definitions',
  );
}

export class Identifiers {
  readonly #places = new Map<string, Place>();
  readonly #dynamicCounts = new Map<string, number>();
  readonly #seen = new Set<unknown>();

  /** Takes note of the names in a file. */
  scan(top: Place): void {
    const queue: [Place, string][] = [[top, top.file.url]];
    for (const [place, outer] of queue) {
      if (typeof place.value !== 'object' || this.#seen.has(place.value)) continue;
      this.#seen.add(place.value);
      const base = rebase(place, outer);
      if (base !== outer) this.#places.set(base, place);
      const dynamic = textAt(place, '$dynamicAnchor');
      if (dynamic !== undefined) this.#dynamicCounts.set(dynamic, (this.#dynamicCounts.get(dynamic) ?? 0) + 1);
      for (const anchor of [textAt(place, '$anchor'), dynamic, textAt(place, '$id')?.match(/^#(\w.*)/)?.[1]]) {
        if (anchor !== undefined) this.#places.set(`${base}#${anchor}`, place);
      }
      for (const [key, child] of childrenOf(place)) {
        if (!dataKeys.has(key) || place.key === 'properties') queue.push([child, base]);
      }
    }
  }

  get(address: string): Place | undefined {
    return this.#places.get(address);
  }

  /** Whether a `$dynamicRef` to this anchor could mean different schemas on different paths. */
  isContested(anchor: string): boolean {
    return (this.#dynamicCounts.get(anchor) ?? 0) > 1;
  }
}
