import type { Schema } from '../../contract/model.js';
import { drawArray } from './arrays.js';
import { valuesOf } from './bounds.js';
import { type Drawing, Impossible, type Place, type Shape } from './drawing.js';
import { sampleFile } from './files.js';
import { drawNumber } from './numbers.js';
import { drawObject } from './objects.js';
import { chooseShape, chooseType } from './shapes.js';
import { drawString } from './strings.js';

const DEEPEST = 40;
/** Optional fields stop here, or large documents would give values of megabytes. */
const DEEPEST_OPTIONAL = 5;

function drawTyped(drawing: Drawing, shape: Shape, place: Place): unknown {
  const { parts } = shape;
  const type = chooseType(drawing, shape, place);
  switch (type) {
    case undefined:
      return new Impossible(place.loc, 'its schemas allow no type in common');
    case 'null':
      return null;
    case 'boolean':
      return drawing.random.chance(0.5);
    case 'integer':
    case 'number':
      return drawNumber(drawing, parts, place, type === 'integer');
    case 'array':
      return drawArray(drawing, parts, place);
    case 'object':
      return drawObject(drawing, shape, place);
    case 'string':
      return drawString(drawing, parts, place);
  }
}

/** One try at a value. It heeds the constraints that can be aimed at, and leaves the verdict to the caller. */
export function attemptValue(drawing: Drawing, given: Schema[], outer: Place, files: boolean): unknown {
  if (outer.loc.length > DEEPEST) return new Impossible(outer.loc.slice(0, 3), 'it must contain itself without end');
  const shape = chooseShape(drawing, given, outer);
  if (shape instanceof Impossible) return shape;
  const { parts } = shape;
  const { random } = drawing;

  if (files && parts.some((part) => part.format === 'binary')) {
    return sampleFile(valuesOf(parts, 'contentMediaType')[0] ?? '*/*', random);
  }
  const constants = valuesOf(parts, 'const');
  if (constants.length > 0) return structuredClone(constants[0]);

  // Late tries take examples even unasked: they may be the only way to meet a format of the app's own.
  const examples = valuesOf(parts, 'examples').flat();
  if (outer.examples && outer.attempt === 0 && examples.length > 0) return drawing.shown(given, examples[0]);
  if (outer.attempt % 4 === 3 && examples.length > 0) return drawing.shown(given, random.pick(examples));

  const [choices, ...others] = valuesOf(parts, 'enum').sort((left, right) => left.length - right.length);
  if (choices) {
    const shared = choices.filter((choice) => typeof choice === 'object' || others.every((of) => of.includes(choice)));
    const telling = outer.attempt > 2 ? shared : shared.filter((choice) => choice !== null);
    if (shared.length === 0) return new Impossible(outer.loc, 'its enum leaves no value');
    return structuredClone(random.pick(telling.length > 0 ? telling : shared));
  }

  const names = valuesOf(parts, '$ref');
  const lean = outer.loc.length >= DEEPEST_OPTIONAL || names.some((name) => outer.within.includes(name));
  return drawTyped(drawing, shape, {
    ...outer,
    name: outer.name === '' ? (names[0] ?? '') : outer.name,
    within: [...outer.within, ...names],
    fullness: lean && outer.attempt < 3 ? 'none' : outer.fullness,
  });
}
