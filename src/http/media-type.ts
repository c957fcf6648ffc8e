import type { Media } from '../contract/model.js';

/** The media type of a `Content-Type` header, in lower case and without parameters. */
export function essenceOf(contentType: string): string {
  if (contentType === 'application/json') return contentType;
  const end = contentType.indexOf(';');
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

export function charsetOf(contentType: string): string | undefined {
  return contentType.includes(';')
    ? /;\s*charset\s*=\s*"?([^";\s]+)/i.exec(contentType)?.[1]?.toLowerCase()
    : undefined;
}

export function isJson(essence: string): boolean {
  return essence.endsWith('/json') || essence.endsWith('+json');
}

/** Whether a media type is in a range, such as `image/*` or `application/*+json`, or is that very type. */
export function inRange(essence: string, range: string): boolean {
  if (range === '*/*') return true;
  const star = range.indexOf('*');
  if (star < 0) return essence === range;
  return essence.startsWith(range.slice(0, star)) && essence.endsWith(range.slice(star + 1));
}

/** The most specific of the declared media types that covers this one. */
export function mediaFor<Declared extends Pick<Media, 'type'>>(
  content: readonly Declared[],
  essence: string,
): Declared | undefined {
  let best: Declared | undefined;
  for (const media of content) {
    if (media.type === essence) return media;
    if (inRange(essence, media.type) && media.type.length > (best?.type.length ?? 0)) best = media;
  }
  return best;
}
