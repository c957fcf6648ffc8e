/**
 * Reads and writes a media type that Keelson does not know. The value is checked and filtered as JSON would be.
 *
 * @example
 * const yaml: Codec = { parse: (bytes) => YAML.parse(bytes.toString()), serialize: (value) => YAML.stringify(value) };
 */
export interface Codec {
  /** Throws if the bytes are malformed, which the client gets as a 422. */
  parse?(bytes: Buffer, contentType: string): unknown;
  serialize?(value: unknown): string | Uint8Array;
}
