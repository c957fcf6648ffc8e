/** What a request asks of a mock, in the `Prefer` header that Prism made usual. */
export interface Preferences {
  code?: number;
  example?: string;
  dynamic?: boolean;
}

export function preferencesOf(header: unknown): Preferences {
  const preferences: Preferences = {};
  for (const [, name = '', quoted, bare] of String(header ?? '').matchAll(/(\w+)\s*=\s*(?:"([^"]*)"|([^\s,;]+))/g)) {
    const value = quoted ?? bare ?? '';
    if (name.toLowerCase() === 'code' && /^[2-5]\d\d$/.test(value)) preferences.code = Number(value);
    if (name.toLowerCase() === 'example') preferences.example = value;
    if (name.toLowerCase() === 'dynamic') preferences.dynamic = value === 'true';
  }
  return preferences;
}
