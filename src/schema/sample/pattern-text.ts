import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp';
import { compilePattern } from '../../contract/pattern.js';
import type { Random } from './random.js';

type CharacterChoice = AST.CharacterClass | AST.CharacterSet;

interface Writing {
  random: Random;
  flags: string;
  /** How many characters may still be written beyond the fewest that the pattern demands. */
  spare: number;
  /** Characters that a lookahead asks for somewhere. */
  wanted: string[];
  captures: Map<AST.CapturingGroup, string>;
}

const range = (from: number, to: number): string[] =>
  Array.from({ length: to - from + 1 }, (_, offset) => String.fromCodePoint(from + offset));

/** From the most readable to the least. */
const ALPHABETS = [
  [...range(0x61, 0x7a), ...range(0x41, 0x5a), ...range(0x30, 0x39)],
  range(0x20, 0x7e),
  [...'éßñЖжΩω名あア한אعह€😀\t\n'],
];

const parsed = new Map<string, AST.Pattern>();
const alphabets = new WeakMap<CharacterChoice, string[]>();

function charactersOf(node: CharacterChoice, flags: string): string[] {
  let characters = alphabets.get(node);
  if (!characters) {
    const expression = new RegExp(`^${node.raw}$`, flags);
    const named = (node.type === 'CharacterClass' ? node.elements : []).flatMap((element) => {
      if (element.type === 'Character') return [String.fromCodePoint(element.value)];
      if (element.type !== 'CharacterClassRange') return [];
      return range(element.min.value, Math.min(element.max.value, element.min.value + 25));
    });
    const admitted = [...ALPHABETS, named].map((alphabet) =>
      alphabet.filter((character) => expression.test(character)),
    );
    characters = admitted.find((alphabet) => alphabet.length > 0) ?? [''];
    alphabets.set(node, characters);
  }
  return characters;
}

function shortest(node: AST.Node): number {
  switch (node.type) {
    case 'Pattern':
    case 'Group':
    case 'CapturingGroup':
      return Math.min(...node.alternatives.map(shortest));
    case 'Alternative':
      return node.elements.reduce((sum, element) => sum + shortest(element), 0);
    case 'Quantifier':
      return node.min * shortest(node.element);
    case 'Assertion':
      return 0;
    default:
      return 1;
  }
}

function repeat(node: AST.Quantifier, writing: Writing): string {
  const unit = Math.max(1, shortest(node.element));
  const room = Math.max(0, Math.min(node.max - node.min, Math.floor(writing.spare / unit)));
  const extra = writing.random.chance(0.5) ? room : writing.random.integer(0, room);
  writing.spare -= extra * shortest(node.element);
  return Array.from({ length: node.min + extra }, () => write(node.element, writing)).join('');
}

function write(node: AST.Node, writing: Writing): string {
  const { random, flags, wanted, captures } = writing;
  switch (node.type) {
    case 'Pattern':
    case 'Group':
    case 'CapturingGroup': {
      const alternative = random.pick(node.alternatives);
      writing.spare -= shortest(alternative) - shortest(node);
      const text = alternative.elements.map((element) => write(element, writing)).join('');
      if (node.type === 'CapturingGroup') captures.set(node, text);
      return text;
    }
    case 'Quantifier':
      return repeat(node, writing);
    case 'Character':
      return String.fromCodePoint(node.value);
    case 'CharacterClass':
    case 'CharacterSet': {
      const hint = wanted.length > 0 && random.chance(0.6) ? random.pick(wanted) : undefined;
      if (hint !== undefined && new RegExp(`^${node.raw}$`, flags).test(hint)) return hint;
      return random.pick(charactersOf(node, flags));
    }
    case 'Backreference':
      return [node.resolved].flat().reduce((text, group) => captures.get(group) ?? text, '');
    default:
      return '';
  }
}

/** What the lookaheads would match by themselves, each at its shortest. */
function lookaheadTexts(tree: AST.Pattern, writing: Writing): string[] {
  const texts: string[] = [];
  visitRegExpAST(tree, {
    onAssertionEnter(node): void {
      if (node.kind !== 'lookahead' || node.negate) return;
      const { elements } = writing.random.pick(node.alternatives);
      texts.push(elements.map((element) => write(element, { ...writing, spare: 0 })).join(''));
    },
  });
  return texts;
}

/**
 * Text of about `length` characters that probably matches. Assertions are aimed at rather than enforced, so the caller
 * tests the result and asks again.
 */
export function patternText(pattern: string, length: number, random: Random): string {
  const { unicode, flags } = compilePattern(pattern);
  const tree = parsed.get(pattern) ?? new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode });
  parsed.set(pattern, tree);
  const writing: Writing = { random, flags, spare: length - shortest(tree), wanted: [], captures: new Map() };
  const demanded = lookaheadTexts(tree, writing).join('');
  const text = write(tree, { ...writing, wanted: [...demanded] });
  return demanded !== '' && random.chance(0.25) ? demanded + text.slice(demanded.length) : text;
}
