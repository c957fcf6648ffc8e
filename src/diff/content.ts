import type { Encoding, Media, RequestBody } from '../contract/model.js';
import { getOwn } from '../contract/record.js';
import { inRange, mediaFor } from '../http/media-type.js';
import { possiblePartsOf, propertiesOf } from '../schema/structure.js';
import { transition } from './change.js';
import type { Scope } from './scope.js';

export function compareBodies(scope: Scope, was: RequestBody | undefined, is: RequestBody | undefined): void {
  if (was && is) {
    const here = scope.within('request body', is);
    here.required(was.required, is.required);
    // Nobody negotiates with a webhook: it arrives in whichever media type the API picks.
    compareContent(here, was.content, is.content, false);
  } else if (was) {
    scope.within(undefined, was, 'old').breaking('body-removed', 'The request body was removed.');
  } else if (is?.required) {
    scope.within(undefined, is).tightened('body-added', 'A required request body was added.');
  } else if (is) {
    scope.within(undefined, is).safe('body-added', 'An optional request body was added.');
  }
}

/** Where content is `negotiated`, the receiver picks a media type, so it can lose one but is not surprised by more. */
export function compareContent(scope: Scope, old: Media[], current: Media[], negotiated: boolean): void {
  const pairs: [Media, Media][] = [];
  for (const was of old) {
    const is = mediaFor(current, was.type);
    if (is) pairs.push([was, is]);
    if (is?.type === was.type) continue;
    const here = scope.within(undefined, was, 'old');
    const message = `The media type ${was.type} was removed.`;
    if (is) here.loosened('media-type-removed', `The media type ${was.type} gave way to ${is.type}.`);
    else if (negotiated && !current.some(({ type }) => inRange(type, was.type)))
      here.breaking('media-type-removed', message);
    else here.tightened('media-type-removed', message);
  }
  for (const is of current.filter(({ type }) => !old.some((was) => was.type === type))) {
    const was = mediaFor(old, is.type);
    const here = scope.within(undefined, is);
    const message = `The media type ${is.type} was added.`;
    if (was) pairs.push([was, is]);
    if (was || negotiated) here.safe('media-type-added', message);
    else here.loosened('media-type-added', message);
  }
  for (const [was, is] of pairs) compareMedia(scope.within(is.type, is), was, is);
}

function compareMedia(scope: Scope, was: Media, is: Media): void {
  if (was.itemSchema !== undefined || is.itemSchema !== undefined) {
    const [before, after] = [layoutOf(was), layoutOf(is)];
    if (before && after && before !== after) scope.breaking('encoding-changed', transition('An item', before, after));
    scope.schemas(was.itemSchema ?? true, is.itemSchema ?? true, 'item');
  } else if (was.kind !== 'binary' || is.kind !== 'binary') {
    scope.schemas(was.schema, is.schema);
  }
  for (const name of new Set(Object.keys({ ...was.encoding, ...is.encoding }))) {
    if (!hasField(scope, was, name)) continue;
    compareEncodings(scope.within(name, is), getOwn(was.encoding, name) ?? {}, getOwn(is.encoding, name) ?? {});
  }
}

function layoutOf({ events }: Media): string | undefined {
  return (
    events && `${events.envelope ? 'a whole event' : "an event's data"} (${events.json ? 'JSON' : 'text or JSON'})`
  );
}

function hasField({ comparison }: Scope, { schema }: Media, name: string): boolean {
  return propertiesOf(possiblePartsOf(comparison.old.schemas, schema)).has(name);
}

function compareEncodings(scope: Scope, was: Encoding, is: Encoding): void {
  const styleOf = ({ style = 'form', explode = true }: Encoding): string => style + (explode ? ' (exploded)' : '');
  if (styleOf(was) !== styleOf(is)) {
    scope.breaking('encoding-changed', transition('The style', styleOf(was), styleOf(is)), 'encoding');
  }
  const [before = ['*/*'], after = ['*/*']] = [was.contentTypes, is.contentTypes];
  const message = transition('contentType', before.join(', '), after.join(', '));
  const [lost, gained] = [!covers(after, before), !covers(before, after)];
  if (lost && gained) scope.breaking('encoding-changed', message, 'encoding');
  else if (lost) scope.tightened('encoding-changed', message, 'encoding');
  else if (gained) scope.loosened('encoding-changed', message, 'encoding');
}

function covers(ranges: string[], types: string[]): boolean {
  return types.every((type) => ranges.some((range) => inRange(type, range)));
}
