/** The naming conventions by which paths, parameters and fields are matched up. */

/** `product_id`, `productId` and `Product-ID` are one name. */
export function plainName(name: string): string {
  return name.replace(/[^\p{L}\d]/gu, '').toLowerCase();
}

/** The plain names that one member of a collection may go by: `categories` gives `category`, among others. */
export function singularsOf(plural: string): string[] {
  const name = plainName(plural);
  return [name.replace(/ies$/, 'y'), name.replace(/s$/, ''), name.replace(/es$/, ''), name];
}

/** The first of `wanted`, which are plain names, that is among `names`, as it is spelt there. */
export function findName(names: Iterable<string>, wanted: string[]): string | undefined {
  const spellings = new Map([...names].reverse().map((name) => [plainName(name), name]));
  return spellings.get(wanted.find((name) => spellings.has(name)) ?? '/');
}
