import type { Media, MediaKind, Operation, Parameter } from '../../contract/model.js';
import { writeItems } from '../extras/write-items.js';
import { writeMultipart } from '../extras/write-multipart.js';
import { writeParameter } from '../extras/write-parameter.js';
import type { MediaLayout, ParameterLayout, RequestLayout } from '../plan.js';

const WRITERS: Partial<Record<MediaKind, MediaLayout['write']>> = {
  multipart: writeMultipart,
  lines: writeItems,
  events: writeItems,
};

function requestMedia({ type, kind, encoding, events }: Media): MediaLayout {
  const write = WRITERS[kind];
  return { type, kind, ...(encoding && { encoding }), ...(events && { events }), ...(write && { write }) };
}

function parameterLayout(parameter: Parameter): ParameterLayout {
  const { name, in: place, style, explode, media, allowReserved, catchAll } = parameter;
  return {
    name,
    in: place,
    ...(style !== (place === 'path' || place === 'header' ? 'simple' : 'form') && { style }),
    ...(explode !== (style === 'form') && { explode }),
    ...(media && { media: requestMedia(media) }),
    ...(allowReserved && { allowReserved }),
    ...(catchAll && { catchAll }),
    write: writeParameter,
  };
}

export function requestLayout({ path, parameters, body }: Operation): RequestLayout {
  // The writer's defaults serve a parameter that is not listed.
  const special = parameters.map(parameterLayout).filter((layout) => Object.keys(layout).length > 3);
  return {
    // A fragment only tells apart two operations of one route.
    path: path.replace(/#[^}]*$/, ''),
    ...(special.length > 0 && { parameters: special }),
    ...(body && { body: { content: body.content.map(requestMedia) } }),
  };
}
