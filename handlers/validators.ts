import type { Validators } from '../openapi/generated/index.js';

const PASSWORD_NEEDS = [
  [/\p{Lu}/u, 'an upper-case letter'],
  [/\p{Ll}/u, 'a lower-case letter'],
  [/\p{Nd}/u, 'a digit'],
] as const;

/** PostgreSQL cannot store a NUL, and UTF-8 has no form for half a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** The rules that the contract can only describe, by schema name. Their faults join the others in one 422. */
export const validators: Validators = {
  // SQLite compares ids as text.
  Id: (id) => id.toLowerCase(),
  Email: (email) => email.toLowerCase(),
  Sku: (sku) => sku.toUpperCase(),

  Text(text, refuse) {
    if (UNSTORABLE.test(text)) refuse('Text must not hold a NUL or a lone surrogate');
  },

  Password(password, refuse) {
    const missing = PASSWORD_NEEDS.filter(([pattern]) => !pattern.test(password)).map(([, need]) => need);
    if (missing.length > 0) refuse(`Password must have ${new Intl.ListFormat('en').format(missing)}`);
  },

  OrderLines(lines, refuse) {
    const seen = new Set<string>();
    for (const [index, { product_id }] of lines.entries()) {
      if (seen.has(product_id)) refuse('This product is already in the order', index, 'product_id');
      seen.add(product_id);
    }
  },

  ProductChanges: refuseEmpty,
  UserChanges: refuseEmpty,
};

/** `minProperties` also counts unknown fields, which have been dropped by now. */
function refuseEmpty(changes: object, refuse: (message: string) => void): void {
  if (Object.keys(changes).length === 0) refuse('Give at least one known field');
}
