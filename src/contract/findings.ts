import { type Code, severities } from './codes.js';
import type { Diagnostic, Position } from './diagnostic.js';
import { formatPointer } from './pointer.js';
import { addressOf, childOf, keysOf, type Place } from './source/place.js';
import type { SourceFile } from './source/source-file.js';

/** The faults found so far, and where each object of the bundle and of the model was written. */
export class Findings {
  readonly #origins = new Map<object, Place>();
  readonly #faulted = new Set<string>();
  readonly #diagnostics = new Map<string, Diagnostic>();

  setOrigin(node: object, place: Place | undefined): void {
    if (place) this.#origins.set(node, place);
  }

  /** Says that `node` was made from `source`, or from the value under its `key`. */
  derive<Node extends object>(node: Node, source: object, key?: string): Node {
    this.setOrigin(node, this.placeOf(source, key));
    return node;
  }

  /** The place of the value under `key`, or of the node itself if it was written without that key. */
  placeOf(node: object, key?: string): Place | undefined {
    const place = this.#origins.get(node);
    return (place && key !== undefined && childOf(place, key)) || place;
  }

  locate(node: object, key?: string): Position | undefined {
    const place = this.placeOf(node, key);
    return place?.file.describe(place.file.offsetOf(keysOf(place), 'value'))?.position;
  }

  report(code: Code, node: object, key: string | undefined, message: string): void {
    this.reportAt(code, this.placeOf(node, key), message);
  }

  /** For a fault in the key itself. */
  reportKey(code: Code, node: object, key: string, message: string): void {
    this.reportAt(code, this.placeOf(node, key), message, 'key');
  }

  reportAt(code: Code, place: Place | undefined, message: string, part: 'key' | 'value' = 'value'): void {
    const keys = place ? keysOf(place) : [];
    if (place && code !== 'invalid-openapi') this.#faulted.add(addressOf(place));
    this.#add(code, message, formatPointer(keys), place?.file.describe(place.file.offsetOf(keys, part)));
  }

  /** For a fault in text that has no value yet. */
  reportText(code: Code, file: SourceFile, offset: number, message: string): void {
    this.#add(code, message, '', file.describe(offset));
  }

  #add(code: Code, message: string, pointer: string, where?: Pick<Diagnostic, 'position' | 'excerpt'>): void {
    // A shared object is read once for each use, and its fault is still one fault.
    const identity = JSON.stringify([code, message, where?.position ?? pointer]);
    this.#diagnostics.set(identity, { code, severity: severities[code], message, pointer, ...where });
  }

  /** Whether loading has had something to say about this value already. */
  hasAny(place: Place | undefined): boolean {
    return place !== undefined && this.#faulted.has(addressOf(place));
  }

  get hasErrors(): boolean {
    return [...this.#diagnostics.values()].some(({ severity }) => severity === 'error');
  }

  /** In the order of files and lines. */
  list(): Diagnostic[] {
    return [...this.#diagnostics.values()].sort(({ position: left }, { position: right }) => {
      if (!left || !right) return Number(Boolean(left)) - Number(Boolean(right));
      if (left.file !== right.file) return left.file < right.file ? -1 : 1;
      return left.line - right.line || left.column - right.column;
    });
  }
}
