import type { Random } from './random.js';
import { sentence, slug } from './vocabulary.js';

/** One grey pixel in each format, so that a page can show the file and a server that sniffs it is satisfied. */
const IMAGES = new Map([
  ['image/png', 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg=='],
  ['image/gif', 'R0lGODlhAQABAIAAAICAgAAAACwAAAAAAQABAAACAkQBADs='],
  [
    'image/jpeg',
    Buffer.from(
      `ffd8ffdb004300${'01'.repeat(64)}ffc0000b080001000101011100ffc400140001${'00'.repeat(16)}` +
        `ffc400141001${'00'.repeat(16)}ffda0008010100003f003fffd9`,
      'hex',
    ).toString('base64'),
  ],
]);

const CONCRETE = new Map([
  ['image/*', 'image/png'],
  ['text/*', 'text/plain'],
  ['audio/*', 'audio/mpeg'],
  ['video/*', 'video/mp4'],
  ['multipart/*', 'multipart/form-data'],
]);

/** A media type within a range such as `image/*`. */
export function concreteType(range: string, structured = false): string {
  if (!range.includes('*')) return range;
  if (range === '*/*' || range === 'application/*') return structured ? 'application/json' : 'application/octet-stream';
  return CONCRETE.get(range) ?? range.replaceAll('*', 'sample');
}

export function sampleFile(range: string, random: Random): File {
  const type = concreteType(range);
  const image = IMAGES.get(type);
  const name = `${slug(random)}.${image ? type.slice('image/'.length) : 'txt'}`;
  return new File([image ? Buffer.from(image, 'base64') : sentence(random)], name, { type, lastModified: 0 });
}
