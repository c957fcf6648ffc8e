import type { TextFault } from './source-file.js';

/** By the byte-order mark, or else by the zero bytes of a first ASCII character, as YAML 1.2 lays down. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if (first === 0 && second === 0) return 'utf-32';
  if (third === 0 && fourth === 0 && (second === 0 || second === 0xfe)) return 'utf-32';
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be';
  return second === 0 || (first === 0xff && second === 0xfe) ? 'utf-16le' : 'utf-8';
}

function tidy(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}

/** The text of a file, with `\n` for every line end. A legacy code page is refused, since it cannot be told which. */
export function decode(bytes: Uint8Array): { text: string; fault?: TextFault } {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32') {
    return { text: '', fault: { code: 'bad-encoding', offset: 0, message: 'This file is UTF-32. Save it as UTF-8.' } };
  }
  try {
    return { text: tidy(new TextDecoder(encoding, { fatal: true }).decode(bytes)) };
  } catch {
    const text = tidy(new TextDecoder(encoding).decode(bytes));
    const message = `This is not valid ${encoding.toUpperCase()}: the file may be in a legacy code page. Save it as UTF-8.`;
    return { text, fault: { code: 'bad-encoding', offset: Math.max(0, text.indexOf('\uFFFD')), message } };
  }
}
