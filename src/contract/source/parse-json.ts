import type { Outline, Parsed, TextFault } from './source-file.js';

interface Open {
  children: Map<string, Outline>;
  isList: boolean;
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); ; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text[end - slashes - 1] === '\\') slashes++;
    if (slashes % 2 === 0) return end + 1;
  }
}

/** One pass over text that is known to be JSON. */
function outlineOf(text: string, faults: TextFault[]): Outline {
  const top: Open = { children: new Map(), isList: true };
  const stack: Open[] = [];
  const tokens = /["[\]{}]|[\w.+-]+/g;
  let open = top;
  let key: string | undefined;
  let keyOffset = 0;

  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: token, index: offset } = match;
    if (token === '}' || token === ']') {
      open = stack.pop() ?? top;
      continue;
    }
    if (token === '"') tokens.lastIndex = endOfString(text, offset);
    if (!open.isList && key === undefined) {
      key = text.slice(offset + 1, tokens.lastIndex - 1);
      if (key.includes('\\')) key = String(JSON.parse(`"${key}"`));
      keyOffset = offset;
      if (open.children.has(key)) {
        const message = `The key ${key} is repeated, and only this last value counts. Remove one of them.`;
        faults.push({ code: 'repeated-json-key', offset, message });
      }
      continue;
    }
    const children = token === '{' || token === '[' ? new Map<string, Outline>() : undefined;
    open.children.set(key ?? String(open.children.size), {
      keyOffset: open.isList ? offset : keyOffset,
      offset,
      children,
    });
    key = undefined;
    if (children) {
      stack.push(open);
      open = { children, isList: token === '[' };
    }
  }
  return top.children.get('0') ?? { keyOffset: 0, offset: 0 };
}

/** JSON is YAML too, but this is many times faster. Gives `undefined` for text that is not strictly JSON. */
export function parseJson(text: string): Parsed | undefined {
  if (!/^\s*[{[]/.test(text)) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  const faults: TextFault[] = [];
  return { value, outline: outlineOf(text, faults), faults };
}
