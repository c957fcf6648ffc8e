import { isAscii, isUtf8 } from 'node:buffer';
import { Refusal } from './refusal.js';

function decoderFor(charset: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new Refusal(415, 'The charset is not supported. Send UTF-8');
  }
}

function markedCharset([first, second]: Buffer): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** Honours a byte-order mark, then the declared charset. Gives `undefined` for broken text, never a guess. */
export function decodeText(bytes: Buffer, declared: string | undefined): string | undefined {
  const isMarkedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const charset = isMarkedUtf8 ? 'utf-8' : (markedCharset(bytes) ?? declared ?? 'utf-8');
  if (charset === 'utf-8') {
    if (isAscii(bytes)) return bytes.toString('latin1');
    return isUtf8(bytes) ? bytes.toString('utf8', isMarkedUtf8 ? 3 : 0) : undefined;
  }
  const decoder = decoderFor(charset);
  try {
    // Without `stream`, some versions of Node read windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
