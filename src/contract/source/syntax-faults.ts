import type { YAMLError } from 'yaml';
import type { TextFault } from './source-file.js';

const advice: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_INDENT: 'Check the indentation and the brackets, here and just above.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put text that holds ": " in quotes.',
  BAD_DQ_ESCAPE: 'Double the backslash, or use single quotes.',
  BAD_SCALAR_START: 'Put the text in quotes.',
};

/** What comes along when a document is copied from a page, and of which the parser's own words would give no hint. */
const pastings: [RegExp, string][] = [
  [/^```/m, 'This is a Markdown code fence. Remove it, and the one that closes it.'],
  [/^(<{7}|>{7}) /m, 'This is a mark of an unfinished merge. Resolve the conflict.'],
  [/(?<=^[ \t]*)\/[/*]/m, 'JSON and YAML have no comments of this kind. Remove it.'],
  [/(?<=^ *|:|^ *-)\u00a0/m, 'This is a no-break space, which YAML takes for text. Replace it with a plain one.'],
  [/^\s*<(!doctype html|html)/iy, 'This is a web page. Save the raw file instead.'],
];

function isNear(text: string, one: number, other: number): boolean {
  return text.slice(Math.min(one, other), Math.max(one, other)).split('\n', 5).length < 5;
}

/** One slip upsets the lines after it, so only the first fault in a run of lines is worth reading. */
export function syntaxFaults(errors: YAMLError[], text: string): TextFault[] {
  for (const [pattern, message] of pastings) {
    const offset = text.search(pattern);
    const isCause = offset === 0 || (offset > 0 && isNear(text, offset, errors[0]?.pos[0] ?? 0));
    if (isCause) return [{ code: 'bad-syntax', offset, message }];
  }
  return errors
    .filter(({ pos }, index) => index === 0 || !isNear(text, errors[index - 1]?.pos[1] ?? 0, pos[0]))
    .slice(0, 10)
    .map(({ code, pos, message }) => ({
      code: 'bad-syntax',
      offset: pos[0],
      message: `${message}. ${advice[code] ?? 'Correct the syntax, here or just above.'}`,
    }));
}
