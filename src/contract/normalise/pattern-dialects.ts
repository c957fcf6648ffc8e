/** Rewrites the regular expressions of Java, Python, Ruby, Go and PCRE for JavaScript's Unicode mode. */
import { getOwn } from '../record.js';

/** The contents of a class, by POSIX name. Java spells these `\p{Alpha}`. */
const posixClasses: Record<string, string> = {
  alpha: 'A-Za-z',
  digit: '0-9',
  alnum: 'A-Za-z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  xdigit: '0-9A-Fa-f',
  word: '\\w',
  space: '\\s',
  blank: ' \\t',
  punct: '!-\\/:-@\\[-`\\{-~',
  print: ' -~',
  graph: '!-~',
  cntrl: '\\x00-\\x1f\\x7f',
  ascii: '\\x00-\\x7f',
};

const anchors: Record<string, string> = { '\\A': '^', '\\z': '$', '\\Z': '$' };
const controls: Record<string, string> = { '\\a': '\\x07', '\\e': '\\x1b' };

const escapeToken = String.raw`\\(?:[pPxu]\{[^}]*\}|[pP][A-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|k<\w+>|c[A-Z]|0[0-7]{0,2}|[^])`;
const classToken = String.raw`\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]`;
const groupToken = String.raw`\(\?(?:#[^)]*\)|P=\w+\)|P?<\w+>|<?[=!]|>|[a-zA-Z-]*[:)])`;
const quantifierToken = String.raw`(?:[*+?]|\{\d+(?:,\d*)?\}|\{,\d+\})[+?]?`;
const tokenPattern = new RegExp([escapeToken, classToken, groupToken, quantifierToken, '[^]'].join('|'), 'gu');
const memberPattern = new RegExp([String.raw`\[:\w+:\]`, escapeToken, '[^]'].join('|'), 'gu');

function compiles(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

function literal(character: string): string {
  return /[$()*+./?[\\\]^{|}]/.test(character) ? `\\${character}` : character;
}

function property(sign: string, written: string, inClass: boolean): string {
  const name = written.replace(/^Is(?=[A-Z])/, '');
  const posix = getOwn(posixClasses, name.toLowerCase());
  if (posix && (sign === 'p' || !inClass)) return inClass ? posix : `[${sign === 'P' ? '^' : ''}${posix}]`;
  return compiles(`\\p{${name}}`) ? `\\${sign}{${name}}` : `\\${sign}{Script=${name}}`;
}

/** An escape that JavaScript lacks is left as it is, and so fails to compile. */
function translateEscape(token: string, inClass: boolean): string {
  const [, sign, name] = token.match(/^\\([pP])\{?([^}]+)/) ?? [];
  if (sign && name) return property(sign, name, inClass);
  if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
  if (/^\\0\d/.test(token)) return `\\u{${Number.parseInt(token.slice(1), 8).toString(16)}}`;
  if (/^\\[^A-Za-z0-9]$/u.test(token)) return inClass && token === '\\-' ? token : literal(token.slice(1));
  return getOwn(controls, token) ?? ((!inClass && getOwn(anchors, token)) || token);
}

function otherCase(text: string): string {
  const swapped = text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase();
  return swapped !== text && swapped.length === text.length ? swapped : '';
}

function translateClass(token: string, ignoreCase: boolean): string {
  const opening = token.startsWith('[^') ? '[^' : '[';
  const members = token.slice(opening.length, -1).match(memberPattern) ?? [];
  const isSet = (member = ''): boolean => /^(\\[dDsSwWpP]|\[:)/.test(member);
  const body = members
    .map((member, index) => {
      if (member.startsWith('[:')) return getOwn(posixClasses, member.slice(2, -2)) ?? '\\p{Unknown class}';
      if (member.startsWith('\\')) return translateEscape(member, true);
      if (member === '-' && (isSet(members[index - 1]) || isSet(members[index + 1]))) return '\\-';
      return member === ']' || member === '[' ? `\\${member}` : member;
    })
    .join('');
  if (!ignoreCase || !compiles(`[${body}]`)) return `${opening}${body}]`;
  // Latin, Greek and Cyrillic letters all come before U+0530.
  const holds = new RegExp(`[${body}]`, 'u');
  const letters = Array.from({ length: 0x530 }, (_, code) => String.fromCharCode(code));
  const added = letters.filter(
    (letter) =>
      otherCase(letter) &&
      !holds.test(letter) &&
      holds.test(otherCase(letter)) &&
      otherCase(otherCase(letter)) === letter,
  );
  return `${opening}${added.join('')}${body.replace(/^[-^]/, '\\$&')}]`;
}

interface Group {
  opening: string;
  flags: Set<string>;
  atoms: string[];
}

function withFlags(flags: Set<string>, change: string): Set<string> {
  const [on = '', off = ''] = change.split('-');
  return new Set([...flags, ...on].filter((flag) => !off.includes(flag)));
}

function translateAtom(token: string, flags: Set<string>): string {
  if (token.startsWith('\\')) return translateEscape(token, false);
  if (token.length > 1 && token.startsWith('[')) return translateClass(token, flags.has('i'));
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (token === '.' && flags.has('s')) return '[\\s\\S]';
  if (token === '^' && flags.has('m')) return '(?<=^|\\n)';
  if (token === '$' && flags.has('m')) return '(?=$|\\n)';
  if ('{}]'.includes(token)) return `\\${token}`;
  return flags.has('i') && otherCase(token) ? `[${token}${otherCase(token)}]` : token;
}

/** Writes out Java's `\Q...\E`, and its `[a-z&&[^aeiou]]`. */
function expandJava(pattern: string): string {
  return pattern
    .replace(/\\\\|\\Q(.*?)(?:\\E|$)/gs, (whole, text?: string) =>
      text === undefined ? whole : [...text].map(literal).join(''),
    )
    .replace(/(?<!\\)\[([^^[\]][^[\]]*)&&(\[[^[\]]+\])\]/g, '(?:(?=$2)[$1])');
}

function translate(pattern: string): string | undefined {
  const quoted = expandJava(pattern);
  const outer: Group[] = [];
  let group: Group = { opening: '', flags: new Set(), atoms: [] };
  let atomics = 0;
  // A lookahead never gives back what it took, so the pattern stays as safe from backtracking as it was written.
  const atomic = (body: string): string => `(?:(?=(?<atomic${++atomics}>${body}))\\k<atomic${atomics}>)`;

  for (const token of quoted.match(tokenPattern) ?? []) {
    const [, change, end] = token.match(/^\(\?([a-zA-Z-]*)([:)])$/) ?? [];
    if (/[^imsuU-]/.test(change ?? '') || /^\[.*(&&\[|-\[[^:])/.test(token)) return undefined;
    if (end === ')') group.flags = withFlags(group.flags, change ?? '');
    else if (token.startsWith('(?#')) continue;
    else if (token.startsWith('(') && !token.endsWith(')')) {
      outer.push(group);
      group = {
        opening: end ? '(?:' : token.replace('?P<', '?<'),
        flags: withFlags(group.flags, change ?? ''),
        atoms: [],
      };
    } else if (token === ')') {
      const [closed, parent] = [group, outer.pop()];
      if (!parent) return undefined;
      group = parent;
      group.atoms.push(
        closed.opening === '(?>' ? atomic(closed.atoms.join('')) : `${closed.opening}${closed.atoms.join('')})`,
      );
    } else if (/^([*+?]|\{.)/.test(token)) {
      const isPossessive = token.length > 1 && token.endsWith('+');
      const atom = group.atoms.pop() ?? '';
      const quantifier = (isPossessive ? token.slice(0, -1) : token).replace('{,', '{0,');
      const repeated = (/^([$^]|\(\?<?[=!])/.test(atom) ? `(?:${atom})` : atom) + quantifier;
      group.atoms.push(isPossessive ? atomic(repeated) : repeated);
    } else group.atoms.push(translateAtom(token, group.flags));
  }
  const renumbered = atomics > 0 && /\\[1-9]/.test(quoted);
  return outer.length > 0 || renumbered ? undefined : group.atoms.join('');
}

/** The same pattern in a form that every supported Node reads alike, or `undefined` if there is none. */
export function portablePattern(written: string): string | undefined {
  // A regular expression literal, pasted with its slashes, could never match.
  const [, body, flags = ''] = written.match(/^\/(\^.*|.*\$)\/([gimsu]*)$/s) ?? [];
  const pattern = body === undefined ? written : `${flags ? `(?${flags.replace('g', '')})` : ''}${body}`;
  if (compiles(pattern) && !/\(\?[ims-]+:|\[\[:|\\[pP]\{(Alpha|Lower|Upper)\}/.test(pattern)) return pattern;
  const translated = translate(pattern);
  return translated !== undefined && compiles(translated) ? translated : undefined;
}
