/** The contract admits only whole cents, so this rounds away nothing but the error of binary fractions. */
export function toCents(amount: number): number {
  return Math.round(amount * 100);
}

export function fromCents(cents: number): number {
  return cents / 100;
}
