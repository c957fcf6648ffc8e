import type { Findings } from '../findings.js';
import { isRecord } from '../record.js';
import { childOf, keysOf, type Place } from '../source/place.js';
import { didYouMean } from '../suggest.js';
import { textOf } from '../text-of.js';

export type Version = '2.0' | '3.0' | '3.1' | '3.2';

const versions: Version[] = ['2.0', '3.0', '3.1', '3.2'];

/** A version as it was spelt, though YAML may have read it as a number. */
function versionText(place: Place): string {
  const { file, value } = place;
  return (typeof value === 'number' && file.spellingOf(keysOf(place))) || textOf(value).trim();
}

export function readVersion(root: Place, findings: Findings): Version | undefined {
  const place = isRecord(root.value) ? (childOf(root, 'openapi') ?? childOf(root, 'swagger')) : undefined;
  if (!place) {
    const keys = isRecord(root.value) ? Object.keys(root.value) : [];
    const misspelt = keys.find((key) => didYouMean(key, ['openapi'], ''));
    const what =
      root.value === null ? 'This file is empty.' : 'This is not an OpenAPI document: it has no openapi key.';
    const advice = misspelt ? 'Did you mean openapi?' : 'A document starts with a line such as openapi: 3.1.0.';
    findings.reportAt('not-openapi', (misspelt && childOf(root, misspelt)) || root, `${what} ${advice}`, 'key');
    return undefined;
  }
  const text = versionText(place);
  const [, major, minor = '0'] = text.match(/^(\d+)(?:\.(\d+)(?:\.\d+\S*)?)?$/) ?? [];
  const version = versions.find((known) => known === `${major}.${minor}`);
  if (!version) {
    const message = `Keelson reads Swagger 2.0 and OpenAPI 3.0, 3.1 and 3.2, and this says ${text}. Write one of those, such as 3.1.0.`;
    findings.reportAt('unsupported-version', place, message);
  }
  return version;
}

/** Spells both versions as text, which the tools that read the published document insist on. */
export function writeVersions(document: Record<string, unknown>, version: Version, findings: Findings): void {
  if (version !== '2.0' && !/^3\.\d\.\d+$/.test(textOf(document.openapi))) document.openapi = `${version}.0`;
  const { info } = document;
  const place = isRecord(info) && typeof info.version === 'number' && findings.placeOf(info, 'version');
  if (place) info.version = typeof place.value === 'number' ? versionText(place) : String(info.version);
}
