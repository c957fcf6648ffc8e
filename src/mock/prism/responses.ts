/** Gives Prism each reply as an example, because its own samplers do not always keep to the schema. */
import { inlineStyle, verbatim } from '../../client/styles.js';
import type { Media, Operation, Response } from '../../contract/model.js';
import { isRecord } from '../../contract/record.js';
import { concreteType } from '../../schema/sample/files.js';
import type { Sampler } from '../../schema/sample/sampler.js';
import { sentence } from '../../schema/sample/vocabulary.js';
import { jsonText, mediaText } from '../media-text.js';
import { sampleBytes, sampleHeaders, sampleItems, sampleValue, type Wish } from '../samples.js';

function eventText({ events }: Media, item: unknown): string {
  const { data, ...fields } = events?.envelope && isRecord(item) ? item : { data: item };
  const text = typeof data === 'string' && !events?.json ? data : jsonText(data ?? null);
  const lines = Object.entries(fields)
    .filter(([name]) => ['event', 'id', 'retry'].includes(name))
    .map(([name, value]) => `${name}: ${String(value)}\n`);
  return `${lines.join('')}${data === undefined ? '' : `data: ${text.replace(/\r\n|\r|\n/g, '\ndata: ')}\n`}\n`;
}

/** Prism writes JSON itself, and takes text for every other type. */
function payloadOf(sampler: Sampler, media: Media, type: string, wish: Wish): unknown {
  if (media.kind === 'events' || media.kind === 'lines') {
    const lead = type.endsWith('json-seq') ? '\u001e' : '';
    return sampleItems(sampler, media.itemSchema ?? true, wish)
      .map((item) => (media.kind === 'events' ? eventText(media, item) : `${lead}${jsonText(item)}\n`))
      .join('');
  }
  if (media.kind === 'binary') {
    const bytes = sampleBytes(media, wish);
    return typeof bytes === 'string' ? bytes : sentence(wish.random);
  }
  const written = media.kind === 'custom' ? media.examples?.find(({ value }) => typeof value === 'string') : undefined;
  const value = written?.value ?? sampleValue(sampler, media, wish);
  if (/^application\/(.+\+)?json$/.test(type)) return JSON.parse(jsonText(value));
  return media.kind === 'json' ? jsonText(value) : mediaText(type, value);
}

function contentOf(sampler: Sampler, media: Media, wish: () => Wish): object {
  const mediaType = concreteType(media.type, media.kind === 'json');
  const names = (media.examples ?? []).flatMap(({ name }) => name ?? []);
  // Prism answers with the first, unless `Prefer` names another.
  const examples = [undefined, ...names].map((example) => {
    let payload: unknown;
    return {
      key: example,
      get value(): unknown {
        payload ??= payloadOf(sampler, media, mediaType, { ...wish(), example });
        return payload;
      },
    };
  });
  return { mediaType, examples };
}

function headersOf(sampler: Sampler, response: Response, wish: Wish): object[] {
  const values = sampleHeaders(sampler, response, wish);
  return response.headers
    .filter(({ name }) => Object.hasOwn(values, name))
    .map((header) => {
      const value = header.media ? jsonText(values[header.name]) : inlineStyle(header, values[header.name], verbatim);
      return { name: header.name, schema: {}, examples: [{ key: 'default', value }] };
    });
}

/** Values are made only for the response that Prism picks. */
export function responsesOf(sampler: Sampler, operation: Operation, wish: (key: string) => Wish): object[] {
  return Object.entries(operation.responses).map(([code, response]) => ({
    code,
    get headers(): object[] {
      return headersOf(sampler, response, wish(code));
    },
    contents: response.content
      .toSorted((left, right) => Number(right.kind === 'json') - Number(left.kind === 'json'))
      .map((media) => contentOf(sampler, media, () => wish(code))),
  }));
}
