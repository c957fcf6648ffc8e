/** Header values that hold text from users, which stays text. */

const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;
const TOKEN = /^[!#$%&'*+.^_`|~\w-]+$/;

export const isHeaderName = (name: string): boolean => TOKEN.test(name);
export const isHeaderValue = (value: string): boolean => FIELD_VALUE.test(value);

/** `encodeURIComponent`, which throws on half of a surrogate pair. */
const percentEncode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());

/**
 * A reply that sends the client elsewhere. Characters that a URL cannot hold are percent-encoded.
 *
 * @example
 * return redirect(`/products/${product.id}`, 303);
 */
export function redirect<Status extends 301 | 302 | 303 | 307 | 308 = 307>(
  url: string | URL,
  status?: Status,
): { status: NoInfer<Status>; headers: { location: string } };
export function redirect(url: string | URL, status = 307): { status: number; headers: { location: string } } {
  return { status, headers: { location: String(url).replace(/[^\x21-\x7e]+|["<>\\]/g, percentEncode) } };
}

/**
 * The `Content-Disposition` of a download, for any file name.
 *
 * @example
 * return { status: 200, headers: { 'content-disposition': attachment('résumé.pdf') }, body: stream };
 */
export function attachment(fileName: string): string {
  const plain = fileName.replace(/[^\x20-\x7e]|["%/\\]/gu, '_');
  if (plain === fileName) return `attachment; filename="${plain}"`;
  const exact = percentEncode(fileName).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename="${plain}"; filename*=UTF-8''${exact}`;
}

export interface CookieAttributes {
  /** Default: `/`. */
  path?: string;
  domain?: string;
  /** In seconds. 0 deletes the cookie. */
  maxAge?: number;
  expires?: Date;
  /** Default: true. */
  httpOnly?: boolean;
  /** Default: true with `sameSite: 'none'` or `partitioned`, which browsers refuse otherwise. */
  secure?: boolean;
  /** Default: `lax`. */
  sameSite?: 'strict' | 'lax' | 'none';
  partitioned?: boolean;
}

/**
 * A value for `Set-Cookie`. The cookie's value is percent-encoded, as cookie parameters are decoded.
 *
 * @example
 * return { status: 204, headers: { 'set-cookie': [cookie('session', id, { secure: true }), cookie('theme', 'dark')] } };
 */
export function cookie(name: string, value: string, attributes: CookieAttributes = {}): string {
  const { path = '/', domain, maxAge, expires, httpOnly = true, sameSite = 'lax', partitioned } = attributes;
  const { secure = sameSite === 'none' || partitioned } = attributes;
  if (!isHeaderName(name)) throw new TypeError(`A cookie cannot be named ${JSON.stringify(name)}.`);
  if (/[^\x20-\x7e]|;/.test(path + (domain ?? '')))
    throw new TypeError("A cookie's path and domain are plain ASCII, without a semicolon.");
  if (maxAge !== undefined && !Number.isSafeInteger(maxAge))
    throw new TypeError("A cookie's maxAge is a whole number of seconds.");
  return [
    `${name}=${percentEncode(value)}`,
    `Path=${path}`,
    domain !== undefined && `Domain=${domain}`,
    maxAge !== undefined && `Max-Age=${maxAge}`,
    expires && `Expires=${expires.toUTCString()}`,
    httpOnly && 'HttpOnly',
    secure && 'Secure',
    partitioned && 'Partitioned',
    `SameSite=${{ strict: 'Strict', lax: 'Lax', none: 'None' }[sameSite]}`,
  ]
    .filter(Boolean)
    .join('; ');
}
