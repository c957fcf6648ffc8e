/** The comparisons that Ajv's own keywords get wrong or make slowly. */
import { isRecord } from '../contract/record.js';

/** Text that is the same for two values exactly when JSON Schema calls them equal. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isRecord(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  if (value instanceof Blob) return `<${identityOf(value)}>`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** A number that stands for this one object, for use in a key. */
export function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, ++lastIdentity);
  return identities.get(object) ?? 0;
}

/** Linear, where comparing every pair of objects is quadratic. */
export function isUnique(items: unknown[]): boolean {
  return items.length < 2 || new Set(items.map(canonical)).size === items.length;
}

/** The digits of a number as it is written, and the power of ten that they are multiplied by. */
function decimalOf(value: number | bigint): [digits: bigint, exponent: number] {
  const [mantissa = '', exponent = '0'] = String(value).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** In decimal, as the document's author meant it: in binary, 0.07 is no multiple of 0.01. */
export function multipleTest(step: number): (value: number | bigint) => boolean {
  const [stepDigits, stepExponent] = decimalOf(step);
  const scale = 10 ** -stepExponent;
  const isShort = stepExponent <= 0 && stepExponent >= -15 && stepDigits < 1e15;
  const shortStep = Number(stepDigits);
  return (value) => {
    if (typeof value === 'number') {
      if (!Number.isFinite(value)) return false;
      const scaled = Math.round(value * scale);
      // Up to 15 digits, a decimal and its double stand for each other alone.
      if (isShort && Math.abs(scaled) < 1e15) return scaled / scale === value && scaled % shortStep === 0;
    }
    const [digits, exponent] = decimalOf(value);
    const least = Math.min(exponent, stepExponent);
    return (digits * 10n ** BigInt(exponent - least)) % (stepDigits * 10n ** BigInt(stepExponent - least)) === 0n;
  };
}
