import { getOwn } from '../../contract/record.js';
import { multipleTest } from '../../schema/compare.js';
import type { ChangeCode } from '../change.js';
import { boundNeeds, staysWithin } from './bounds.js';
import { type Need, type Question, type Setting, settingChanged } from './question.js';
import { admits, type Shape } from './shape.js';

type Keyword = 'format' | 'pattern' | 'contentEncoding' | 'contentMediaType' | 'multipleOf';

/** These rule out nothing that JSON's strings and numbers can safely hold. */
const OPEN_FORMATS = ['password', 'int64', 'double'];

const WIDER_FORMATS: Record<string, string[]> = {
  email: ['idn-email'],
  hostname: ['idn-hostname'],
  uri: ['uri-reference', 'iri', 'iri-reference'],
  'uri-reference': ['iri-reference'],
  iri: ['iri-reference'],
};

function settingsOf({ parts }: Shape, key: Keyword): Setting[] {
  return parts.flatMap((part) => (part[key] === undefined ? [] : [{ part, key, text: String(part[key]) }]));
}

/** Each of the outer shape's settings must be one of the inner's, or follow from them. */
function* settingNeeds(
  question: Question,
  key: Keyword,
  code: ChangeCode,
  follows: (wanted: string, given: string[]) => boolean = () => false,
): Generator<Need> {
  const given = settingsOf(question.inner, key);
  const texts = given.map(({ text }) => text);
  const wanted = settingsOf(question.outer, key);
  const replaced = given.find(({ text }) => !wanted.some((setting) => setting.text === text));
  for (const setting of wanted) {
    if (texts.includes(setting.text) || follows(setting.text, texts)) continue;
    yield settingChanged(question, code, key, replaced, setting);
  }
}

function formatNeeds(question: Question): Generator<Need> {
  return settingNeeds(question, 'format', 'format-changed', (wanted, given) => {
    if (OPEN_FORMATS.includes(wanted)) return question.mode !== 'survey';
    if (wanted === 'int32' && question.mode !== 'survey') return fitsInt32(question.inner);
    return given.some((format) => getOwn(WIDER_FORMATS, format)?.includes(wanted));
  });
}

function fitsInt32(shape: Shape): boolean {
  return (
    staysWithin(shape, 'minimum', { value: 2 ** 31, exclusive: false }) &&
    staysWithin(shape, 'maximum', { value: 2 ** 31, exclusive: true })
  );
}

export function* numberNeeds(question: Question): Generator<Need> {
  yield* boundNeeds(question, 'minimum');
  yield* boundNeeds(question, 'maximum');
  yield* settingNeeds(question, 'multipleOf', 'bound-changed', (wanted, given) => {
    const steps = admits(question.inner, 'number') ? given : [...given, '1'];
    return steps.some((step) => multipleTest(Number(wanted))(Number(step)));
  });
  if (!admits(question.inner, 'string') || !admits(question.outer, 'string')) yield* formatNeeds(question);
}

export function* stringNeeds(question: Question): Generator<Need> {
  yield* boundNeeds(question, 'minLength', 0);
  yield* boundNeeds(question, 'maxLength');
  yield* settingNeeds(question, 'pattern', 'pattern-changed');
  yield* formatNeeds(question);
  yield* settingNeeds(question, 'contentEncoding', 'encoding-changed');
  yield* lostEncodingNeeds(question);
  yield* settingNeeds(question, 'contentMediaType', 'format-changed');
}

/** A file, or text in an encoding, is not a kind of plain string: whoever reads it must know. */
function* lostEncodingNeeds(question: Question): Generator<Need> {
  const { inner, outer, mode } = question;
  if (mode === 'exact' || !outer.types) return;
  for (const key of ['format', 'contentEncoding'] as const) {
    const given = settingsOf(inner, key).find(({ text }) => key !== 'format' || text === 'binary' || text === 'byte');
    if (given && settingsOf(outer, key).length === 0) {
      yield settingChanged(question, key === 'format' ? 'format-changed' : 'encoding-changed', key, given, undefined);
    }
  }
}
