/** JSON whose integers may be beyond 2^53. A mark that the data cannot know carries them through the built-in codec. */

export function randomMark(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export function stringifyJson(value: unknown): string {
  let mark: string | undefined;
  const text = JSON.stringify(value, (_key, item: unknown) => {
    if (typeof item !== 'bigint') return item;
    mark ??= randomMark();
    return mark + item;
  });
  return mark ? text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1') : text;
}
