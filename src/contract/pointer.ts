export function formatPointer(keys: readonly string[]): string {
  return keys.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function parsePointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Authors write a bare `%` too, which stays as it is. */
export function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** The one form of `$ref` that a bundled document has. */
export function componentRef(section: string, name: string): string {
  return `#${encodeURI(formatPointer(['components', section, name]).replace(/\p{Cs}/gu, '_')).replaceAll('#', '%23')}`;
}

/** The inverse of `componentRef`. */
export function parseComponentRef(ref: string): { section: string; name: string } | undefined {
  const [top, section, name, ...rest] = parsePointer(decodeFragment(ref));
  const fits = ref.startsWith('#/') && top === 'components' && rest.length === 0;
  return fits && section !== undefined && name !== undefined ? { section, name } : undefined;
}
