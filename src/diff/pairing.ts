export interface Pairing<Item> {
  pairs: [was: Item, is: Item][];
  removed: Item[];
  added: Item[];
}

/** An item's identity, or `undefined` where it has none of this kind. */
export type Identity<Item> = (item: Item, age: 'old' | 'new') => string | undefined;

/** Pairs the items that share the first identity, then the rest by the next, and so on. */
export function pair<Item>(old: Item[], current: Item[], ...identities: Identity<Item>[]): Pairing<Item> {
  const partners = new Map<Item, Item>();
  const unpaired = new Set(current);
  for (const identityOf of identities) {
    const waiting = new Map([...unpaired].map((item) => [identityOf(item, 'new'), item]));
    waiting.delete(undefined);
    for (const was of old.filter((item) => !partners.has(item))) {
      const is = waiting.get(identityOf(was, 'old'));
      if (is !== undefined && unpaired.delete(is)) partners.set(was, is);
    }
  }
  return { pairs: [...partners], removed: old.filter((item) => !partners.has(item)), added: [...unpaired] };
}
