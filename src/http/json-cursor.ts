/** The tokens of JSON, for `json-shortcut.ts`. Anything unusual, valid or not, throws `GIVE_UP`. */

export const GIVE_UP = Symbol('give up');

const [QUOTE, BACKSLASH, MINUS, POINT, ZERO, NINE] = [0x22, 0x5c, 0x2d, 0x2e, 0x30, 0x39];
/** From this length V8 makes a slice a view, which would keep the whole body alive for as long as the value. */
const VIEW_LENGTH = 13;
/** Up to this many digits are exact, and one division by a power of ten rounds them as `JSON.parse` does. */
const MOST_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
/** Searching further for a key would cost more than is saved. */
const MOST_TRIES = 32;
const WORDS = [true, false, null].map((value) => ({ value, word: Buffer.from(String(value)) }));

export class Cursor {
  /** Valid UTF-8. */
  private readonly bytes: Buffer;
  /** A character for each byte, from which short text is quicker to cut. */
  private readonly ascii: string;
  private at = 0;
  private levelsLeft: number;

  constructor(bytes: Buffer, depth: number) {
    this.bytes = bytes;
    this.ascii = bytes.toString('latin1');
    this.levelsLeft = depth;
  }

  /** The code of the next token's first character, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const code = bytes[this.at] as number;
      if (code > 0x20 || (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09)) return code;
    }
    return -1;
  }

  /** Steps past an opening bracket, and returns whether anything comes before `closing`. */
  enter(closing: number): boolean {
    if (this.levelsLeft-- === 0) throw GIVE_UP;
    this.at++;
    return this.peek() !== closing || this.more(closing);
  }

  /** Steps past a comma, or past `closing`, and returns whether it was the comma. */
  more(closing: number): boolean {
    const code = this.peek();
    this.at++;
    if (code === 0x2c) return true;
    if (code !== closing) throw GIVE_UP;
    this.levelsLeft++;
    return false;
  }

  /** Steps past a key and its colon, and returns its index among `keys`, which are quoted. `likely` is tried first. */
  key(keys: readonly Buffer[], likely: number): number {
    this.peek();
    for (let tried = 0, index = likely; tried < keys.length && tried < MOST_TRIES; tried++, index++) {
      if (index === keys.length) index = 0;
      if (!this.skip(keys[index] as Buffer)) continue;
      if (this.peek() !== 0x3a) break;
      this.at++;
      return index;
    }
    throw GIVE_UP;
  }

  scalar(code: number): unknown {
    if (code === QUOTE) return this.string();
    if (code === MINUS || (code >= ZERO && code <= NINE)) return this.number();
    for (const { value, word } of WORDS) if (this.skip(word)) return value;
    throw GIVE_UP;
  }

  private skip(expected: Buffer): boolean {
    const { bytes, at } = this;
    if (at + expected.length > bytes.length) return false;
    for (let index = 0; index < expected.length; index++) {
      if (bytes[at + index] !== expected[index]) return false;
    }
    this.at += expected.length;
    return true;
  }

  private string(): string {
    const { bytes } = this;
    const start = this.at + 1;
    let isEscaped = false;
    let bits = 0;
    for (let end = start; end < bytes.length; end++) {
      const code = bytes[end] as number;
      bits |= code;
      if (code === QUOTE) {
        this.at = end + 1;
        if (isEscaped) return JSON.parse(bytes.toString('utf8', start - 1, end + 1));
        return bits < 0x80 && end - start < VIEW_LENGTH
          ? this.ascii.slice(start, end)
          : bytes.toString('utf8', start, end);
      }
      if (code < 0x20) break;
      if (code === BACKSLASH) {
        isEscaped = true;
        end++;
      }
    }
    throw GIVE_UP;
  }

  /** An exponent is left unread, and so fails as the next token. */
  private number(): number {
    const { bytes } = this;
    const sign = bytes[this.at] === MINUS ? -1 : 1;
    const start = sign < 0 ? this.at + 1 : this.at;
    let digits = 0;
    let point = -1;
    let end = start;
    for (; end < bytes.length; end++) {
      const code = bytes[end] as number;
      if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point < 0) point = end;
      else break;
    }
    const whole = (point < 0 ? end : point) - start;
    const hasLeadingZero = whole > 1 && bytes[start] === ZERO;
    if (whole === 0 || hasLeadingZero || point === end - 1 || end - start > MOST_DIGITS) throw GIVE_UP;
    this.at = end;
    return point < 0 ? sign * digits : (sign * digits) / (POWERS_OF_TEN[end - point - 1] as number);
  }
}
