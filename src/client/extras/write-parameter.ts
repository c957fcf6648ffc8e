import { encodeForm } from '../encode-body.js';
import { stringifyJson } from '../json.js';
import type { ParameterLayout } from '../plan.js';
import { type Escape, inlineStyle, isObject, joinPairs, pairStyle, textOf, verbatim } from '../styles.js';

/** Leaves the reserved characters that mean nothing to a query's own syntax. */
const keepReserved: Escape = (text) => encodeURIComponent(text).replace(/%(2F|3A|3F|40|24|3B|3D)/g, decodeURIComponent);

/** The `cookie` style escapes nothing, so a value could end its cookie and begin another. */
const cookieText: Escape = (text) => {
  if (text.includes(';')) throw new TypeError('A cookie with `style: cookie` cannot hold a semicolon.');
  return text;
};

/** The value itself, or its text for a `content` parameter. */
function contentOf({ media }: ParameterLayout, value: unknown): unknown {
  if (!media) return value;
  if (media.kind === 'form' && isObject(value)) return encodeForm(media, value);
  return media.kind === 'json' ? stringifyJson(value) : textOf(value);
}

/** A header holds only Latin-1, and JSON has its own way to say the rest. */
function asciiJson(json: string): string {
  return json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** For generated clients: writes a parameter that is not in its place's default style. */
export function writeParameter(parameter: ParameterLayout, given: unknown): string {
  const { in: place, style, media, allowReserved, catchAll } = parameter;
  const value = contentOf(parameter, given);
  if (place === 'querystring') return media?.kind === 'form' ? String(value) : encodeURIComponent(textOf(value));
  if (place === 'query')
    return joinPairs(pairStyle(parameter, value, allowReserved ? keepReserved : encodeURIComponent), '&');
  if (place === 'cookie')
    return joinPairs(pairStyle(parameter, value, style === 'cookie' ? cookieText : encodeURIComponent), '; ');
  const text = inlineStyle(parameter, value, place === 'path' ? encodeURIComponent : verbatim);
  if (place === 'path') return catchAll ? text.replaceAll('%2F', '/') : text;
  return media?.kind === 'json' ? asciiJson(text) : text;
}
