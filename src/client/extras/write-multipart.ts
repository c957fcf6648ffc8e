import { getOwn } from '../../contract/record.js';
import { fieldValues, OCTET_STREAM } from '../encode-body.js';
import { randomMark } from '../json.js';
import type { EncodedBody, MediaLayout } from '../plan.js';
import { isObject, pairStyle, presentEntries, textOf, verbatim } from '../styles.js';

/** For generated clients: writes a multipart body. `FormData` would change the line ends of its text. */
export function writeMultipart(media: MediaLayout, fields: unknown, contentType: string): EncodedBody | undefined {
  if (!isObject(fields)) return undefined;
  const boundary = randomMark();
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]/g, encodeURIComponent)}"`;
  const part = (name: string, value: unknown, declared?: string): (string | Blob)[] => {
    const isFile = value instanceof Blob;
    const file = isFile ? `; filename=${quoted('name' in value ? String(value.name) : 'blob')}` : '';
    const exact = declared?.includes('*') ? undefined : declared;
    const type = isFile ? value.type || exact || OCTET_STREAM : (exact ?? (isObject(value) && 'application/json'));
    const head = `Content-Disposition: form-data; name=${quoted(name)}${file}${type ? `\r\nContent-Type: ${type}` : ''}`;
    return [`--${boundary}\r\n${head}\r\n\r\n`, isFile ? value : textOf(value), '\r\n'];
  };
  const parts = presentEntries(fields).flatMap(([name, value]) => {
    const encoding = getOwn(media.encoding, name);
    if (encoding?.style && ![value].flat().some((item) => item instanceof Blob)) {
      return pairStyle({ name, ...encoding }, value, verbatim).flatMap(([key, text]) => part(key, text));
    }
    return fieldValues(value, encoding).flatMap((item) => part(name, item, encoding?.contentTypes?.[0]));
  });
  return { contentType: `${contentType}; boundary=${boundary}`, body: new Blob([...parts, `--${boundary}--\r\n`]) };
}
