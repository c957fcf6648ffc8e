import { isUtf8 } from 'node:buffer';
import { VARIABLE } from './secrets.js';
import type { Wire } from './target.js';

/** Within single quotes, a POSIX shell gives no character a meaning. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''").replace(VARIABLE, `'"$$$1"'`)}'`.replace(/^''(?=")|(?<=")''$/g, '');
}

/** The format with which `printf` writes these bytes. */
function printfFormat(bytes: Buffer): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return bytes
    .toString('latin1')
    .replace(/[^ -~]|[\\%]|^-/g, (character) =>
      character === '\r' ? '\\r' : character === '\n' ? '\\n' : octal(character),
    );
}

/** One line for a POSIX shell. A body that is not plain text is piped in. */
export function curlLine({ method, url, headers, body }: Wire): string {
  // The boundary is the one thing that a seed does not fix.
  const boundary = /^multipart\/.*boundary=(.+)$/.exec(headers['content-type'] ?? '')?.[1];
  const steady = (text: string): string => (boundary ? text.replaceAll(boundary, 'keelson-boundary') : text);
  const words = ['curl', '-i', ...(/[[\]{}]/.test(url) ? ['--globoff'] : [])];
  if (method !== 'GET')
    words.push(...(method === 'HEAD' ? ['--head'] : ['-X', /^\w+$/.test(method) ? method : quoted(method)]));
  words.push(quoted(url));
  for (const [name, value] of Object.entries(headers)) {
    // A Basic credential is encoded, so its variable stands for `user:password`.
    const basic =
      name === 'authorization' && value.startsWith('Basic ') ? Buffer.from(value.slice(6), 'base64').toString() : '';
    words.push(...(basic.match(VARIABLE) ? ['-u', quoted(basic)] : ['-H', quoted(`${name}: ${steady(value)}`)]));
  }
  if (body === undefined) return words.join(' ');
  if (isUtf8(body) && !/\p{Cc}/u.test(body.toString()))
    return [...words, '--data-raw', quoted(body.toString())].join(' ');
  const bytes = Buffer.from(steady(body.toString('latin1')), 'latin1');
  return ['printf', quoted(printfFormat(bytes)), '|', ...words, '--data-binary', '@-'].join(' ');
}
