/** Path templates as a tree of segments. Matching takes time in step with the path, whatever the number of templates. */
import { decodePath, leniently } from '../http/fields.js';

/** What is declared at one path, by method: without a trailing slash, and with one. */
type Ends<Value> = [plain?: Map<string, Value>, slashed?: Map<string, Value>];

interface Node<Value> {
  fixed: Map<string, Node<Value>>;
  /** For segments with placeholders: the text around them, and the most text first. */
  templates: { literals: string[]; node: Node<Value> }[];
  /** For a last placeholder that may hold slashes. */
  rest: { literals: string[]; methods: Map<string, Value> }[];
  ends: Ends<Value>;
}

const PLACEHOLDER = /\{[^{}]*\}/g;

const createNode = <Value>(): Node<Value> => ({ fixed: new Map(), templates: [], rest: [], ends: [] });

export function placeholdersOf(template: string): string[] {
  return (template.match(PLACEHOLDER) ?? []).map((placeholder) => placeholder.slice(1, -1));
}

function entryFor<Entry extends { literals: string[] }>(
  entries: Entry[],
  segment: string,
  rest: Omit<Entry, 'literals'>,
): Entry {
  const literals = segment.split(PLACEHOLDER).map((text) => encodeURI(leniently(decodePath, text)));
  const known = entries.find((entry) => entry.literals.join('/') === literals.join('/'));
  if (known) return known;
  const entry = { ...rest, literals } as Entry;
  entries.push(entry);
  entries.sort((left, right) => right.literals.join('').length - left.literals.join('').length);
  return entry;
}

/** Works from the right, so that `{name}.{format}` finds `a.b` and `csv` in `a.b.csv`. No value is empty. */
function splitSegment(text: string, literals: string[], values: string[]): boolean {
  const [first = '', last = ''] = [literals[0], literals.at(-1)];
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  const offset = values.length;
  let end = text.length - last.length;
  for (let index = literals.length - 2; index > 0; index--) {
    const literal = literals[index] ?? '';
    const start = text.lastIndexOf(literal, end - literal.length - 1);
    if (start <= first.length) return false;
    values.splice(offset, 0, text.slice(start + literal.length, end));
    end = start;
  }
  if (end <= first.length) return false;
  if (values.length === offset) values.push(text.slice(first.length, end));
  else values.splice(offset, 0, text.slice(first.length, end));
  return true;
}

/** Is shown the methods of each matching template, best first, until it returns something. */
type Choose<Value, Result> = (methods: Map<string, Value>) => Result | undefined;

function walk<Value, Result>(
  node: Node<Value>,
  path: string,
  start: number,
  values: string[],
  choose: Choose<Value, Result>,
): Result | undefined {
  if (start >= path.length) {
    const [plain, slashed] = node.ends;
    const methods = start === path.length ? (slashed ?? plain) : (plain ?? slashed);
    return methods && choose(methods);
  }
  const slash = path.indexOf('/', start);
  const end = slash < 0 ? path.length : slash;
  const segment = path.slice(start, end);
  const fixed = node.fixed.size > 0 ? node.fixed.get(leniently(decodePath, segment)) : undefined;
  let found = fixed && walk(fixed, path, end + 1, values, choose);
  const count = values.length;
  for (const { literals, node: next } of node.templates) {
    if (found !== undefined) return found;
    if (splitSegment(segment, literals, values)) found = walk(next, path, end + 1, values, choose);
    if (found === undefined) values.length = count;
  }
  for (const { literals, methods } of node.rest) {
    if (found !== undefined) return found;
    if (splitSegment(path.slice(start), literals, values)) found = choose(methods);
    if (found === undefined) values.length = count;
  }
  return found;
}

export class PathTree<Value> {
  private readonly root = createNode<Value>();

  /** Of two values for one method and template, the first stays. */
  add(method: string, template: string, value: Value, { catchAll }: { catchAll: boolean }): void {
    const isSlashed = template.endsWith('/');
    const segments = template.split('/').slice(1, isSlashed ? -1 : undefined);
    const last = catchAll ? segments.pop() : undefined;
    let node = this.root;
    for (const segment of segments) {
      if (placeholdersOf(segment).length > 0) {
        node = entryFor(node.templates, segment, { node: createNode() }).node;
      } else {
        const text = leniently(decodePath, segment);
        const next = node.fixed.get(text) ?? createNode();
        node.fixed.set(text, next);
        node = next;
      }
    }
    let methods =
      last === undefined ? node.ends[Number(isSlashed)] : entryFor(node.rest, last, { methods: new Map() }).methods;
    if (!methods) {
      methods = new Map();
      node.ends[Number(isSlashed)] = methods;
    }
    if (!methods.has(method)) methods.set(method, value);
  }

  /** Leaves the placeholders' text, still encoded, in `values`. */
  find<Result>(path: string, values: string[], choose: Choose<Value, Result>): Result | undefined {
    return path.startsWith('/') ? walk(this.root, path, 1, values, choose) : undefined;
  }
}
