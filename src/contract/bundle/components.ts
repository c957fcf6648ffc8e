import { componentRef, decodeFragment } from '../pointer.js';
import { addressOf, childOf, childrenOf, keysOf, type Place, textAt } from '../source/place.js';
import { pascalCase, uniqueName } from '../unique-name.js';
import { sections } from './grammar.js';
import { isFailure, type Resolver } from './resolver.js';

const holders = new Set([...Object.keys(sections), '$defs', 'definitions']);
const filler = /^(components|schemas|definitions|paths|properties|content|schema|responses|(all|any|one)Of|.+\/.+)$/;

/** Names for a value that has none in `components`, the best first. */
function namesFor(place: Place): string[] {
  const keys = keysOf(place);
  const [folder = '', file = ''] = decodeFragment(place.file.url).split('/').slice(-2);
  const stem = file.replace(/\.[^.]*$/, '');
  const tidy = (name: string): string => name.replace(/[^\w.-]+/g, '_') || 'Unnamed';
  if (keys.length === 0) return [tidy(stem), tidy(pascalCase(`${folder} ${stem}`))];
  const isNamed = keys.length === 1 || holders.has(keys.at(-2) ?? '');
  const words = keys.filter((key) => !filler.test(key)).slice(-3);
  const name = tidy(isNamed ? (keys.at(-1) ?? '') : pascalCase(words.join(' ')));
  return keys.length === 1 ? [name, tidy(pascalCase(`${stem} ${name}`))] : [name];
}

/** Gives each value that is referred to one name in the `components` of the bundle. */
export class Components {
  /** By section and address. */
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();
  readonly #contents = new Map<string, Place>();
  /** The first place at which each declared schema stands, for documents whose objects are shared. */
  readonly schemaPlaces = new Map<unknown, Place>();

  /** Takes note of the names that the document gives. One that only points into another file names what is there. */
  async declare(root: Place, resolver: Resolver, isSwagger: boolean): Promise<void> {
    const open = async (parent: Place | undefined, key: string): Promise<Place | undefined> => {
      const child = parent && childOf(parent, key);
      const chain = child && (await resolver.chain(child));
      return chain && !isFailure(chain) ? chain.at(-1) : undefined;
    };
    const components = await open(root, 'components');
    for (const section of isSwagger ? ['schemas'] : Object.keys(sections)) {
      const holder = await (isSwagger ? open(root, 'definitions') : open(components, section));
      const entries = holder ? childrenOf(holder) : [];
      for (const [name, place] of entries) this.#name(section, place, name);
      for (const [name, place] of entries) {
        if (section === 'schemas' && !this.schemaPlaces.has(place.value)) this.schemaPlaces.set(place.value, place);
        await this.#adopt(section, name, place, resolver);
      }
    }
  }

  async #adopt(section: string, name: string, entry: Place, resolver: Resolver): Promise<void> {
    for (let place = entry; childrenOf(place).length === 1; ) {
      const ref = textAt(place, '$ref');
      const target = ref === undefined ? undefined : await resolver.resolve(ref, place);
      if (!target || isFailure(target) || target.file === entry.file || this.nameOf(section, target) !== undefined)
        return;
      this.#name(section, target, name);
      this.#contents.set(addressOf(entry), target);
      place = target;
    }
  }

  #name(section: string, place: Place, name: string): void {
    this.#names.set(`${section} ${addressOf(place)}`, name);
    this.#taken.add(`${section} ${name}`);
  }

  nameOf(section: string, place: Place): string | undefined {
    return this.#names.get(`${section} ${addressOf(place)}`);
  }

  has(section: string, name: string): boolean {
    return this.#taken.has(`${section} ${name}`);
  }

  /** The `$ref` for a place that has a name, in whichever section. */
  refTo(place: Place): string | undefined {
    for (const section of Object.keys(sections)) {
      const name = this.nameOf(section, place);
      if (name !== undefined) return componentRef(section, name);
    }
    return undefined;
  }

  /** What belongs in place of a declared component that only points into another file. */
  contentOf(entry: Place): Place | undefined {
    return this.#contents.size === 0 ? undefined : this.#contents.get(addressOf(entry));
  }

  add(section: string, place: Place): string {
    const names = namesFor(place);
    const isTaken = (name: string): boolean => this.has(section, name);
    const name = names.find((candidate) => !isTaken(candidate)) ?? uniqueName(names[0] ?? '', isTaken);
    this.#name(section, place, name);
    return name;
  }
}
