/** Writes TypeScript. Every piece of text from a document reaches generated source through this module. */

const INLINE_WIDTH = 72;
const COMMENT_WIDTH = 110;

/** What ends a line in JavaScript, cannot be seen, or reorders the text around it. */
const INVISIBLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;

export function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function quote(text: string): string {
  return `'${escapeInvisible(text.replace(/['\\]/g, '\\$&'))}'`;
}

/** The inside of a template literal. */
export function templateText(text: string): string {
  return text.replace(/[`\\]|\$(?=\{)/g, '\\$&');
}

/** A member's name in a type. */
function propertyKey(name: string): string {
  return /^([A-Za-z_$][\w$]*|[1-5]\d\d)$/.test(name) ? name : quote(name);
}

/** A member's name in a value, where a plain `__proto__` would set the prototype. */
export function valueKey(name: string): string {
  return name === '__proto__' ? `['__proto__']` : propertyKey(name);
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** Joins a head such as `type A =` to a type, which may begin on the next line. */
export function follow(head: string, type: string): string {
  return type.startsWith('\n') ? head + type : `${head} ${type}`;
}

export interface Documented {
  title?: string | undefined;
  description?: string | undefined;
  deprecated?: boolean | undefined;
  default?: unknown;
}

function commentLines(text: string): string[] {
  return text
    .trim()
    .replaceAll('*/', '*\\/')
    .replace(/(?<!\w)@/g, '\\@') // Tags such as @ts-expect-error would instruct the compiler.
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => line.replace(INVISIBLE, ' ').trimEnd());
}

/** A doc comment with its line break, or nothing. */
export function docComment({ title, description, deprecated, default: fallback }: Documented): string {
  const text = description?.trim() || title?.trim();
  const lines = text ? commentLines(text) : [];
  if (fallback !== undefined) lines.push(`@default ${commentLines(JSON.stringify(fallback)).join(' ')}`);
  if (deprecated) lines.push('@deprecated');

  const [first] = lines;
  if (first === undefined) return '';
  if (lines.length === 1 && first.length <= COMMENT_WIDTH) return `/** ${first} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

/** One member of an object type. `comment` comes from `docComment`. */
export function member(name: string, type: string, { optional = false, comment = '' } = {}): string {
  return comment + follow(`${propertyKey(name)}${optional ? '?' : ''}:`, type);
}

function fits(text: string): boolean {
  return text.length <= INLINE_WIDTH && !text.includes('\n');
}

/** An object type with a line for each member. */
export function block(members: string[]): string {
  return members.length > 0 ? `{\n${indent(members.join(';\n'))};\n}` : '{}';
}

/** An object type, on one line if it is short. */
export function objectType(members: string[]): string {
  if (members.length === 0) return 'Record<never, never>';
  const line = `{ ${members.join('; ')} }`;
  return fits(line) ? line : block(members);
}

export function unionType(types: string[]): string {
  const distinct = [...new Set(types)];
  if (distinct.length < 2) return distinct[0] ?? 'never';
  const line = distinct.join(' | ');
  const [, ...others] = distinct;
  const isShort = fits(line) || others.every((type) => type === 'null' || type === 'undefined');
  if (isShort && !line.startsWith('\n')) return line;
  // A member that is itself a union over several lines already has its bars.
  const lines = distinct.map((type) => (type.startsWith('\n') ? type : `\n  | ${type.replace(/\n(?=.)/g, '\n    ')}`));
  return lines.join('');
}

/** Puts a type between brackets of any kind. */
export function enclose(open: string, type: string, close: string): string {
  return type.startsWith('\n') ? `${open}${type}\n${close}` : open + type + close;
}

export function typeAlias(name: string, type: string, comment = ''): string {
  return `${comment}${follow(`export type ${name} =`, type)};`;
}

/** Data as an expression. `nameOf` may give a variable to stand for any part of it. */
export function valueSource(value: unknown, nameOf: (part: unknown) => string | undefined): string {
  const name = nameOf(value);
  if (name !== undefined) return name;
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (isList ? valueSource(item, nameOf) : `${valueKey(key)}: ${valueSource(item, nameOf)}`));
  if (entries.length === 0) return isList ? '[]' : '{}';
  const line = isList ? `[${entries.join(', ')}]` : `{ ${entries.join(', ')} }`;
  return fits(line) ? line : `${line[0]}\n${indent(entries.join(',\n'))},\n${line.at(-1)}`;
}
