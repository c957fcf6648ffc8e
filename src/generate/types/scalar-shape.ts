import { isDeepStrictEqual } from 'node:util';
import type { SchemaObject, TypeName } from '../../contract/model.js';
import { typeOf } from '../../schema/structure.js';
import { builtin, NEVER, type Shape, union } from './shape.js';
import { isOutgoing, type View } from './view.js';

/** The formats that can give a value another type. */
export function hasTypedFormat({ format }: SchemaObject): boolean {
  return format === 'binary' || format === 'date' || format === 'date-time' || format === 'int64';
}

/** The values that every `enum` and `const` of these parts admits, if there is any such keyword. */
export function valuesOf(parts: SchemaObject[]): unknown[] | undefined {
  const [first, ...others] = parts.flatMap((part) => ('const' in part ? [[part.const]] : part.enum ? [part.enum] : []));
  return first?.filter((value) => others.every((list) => list.some((other) => isDeepStrictEqual(value, other))));
}

export interface ScalarContext {
  view: View;
  /** Every part that applies to the value. */
  parts: SchemaObject[];
  bigint: boolean;
}

function hasFormat({ parts }: ScalarContext, format: string): boolean {
  return parts.some((part) => part.format === format);
}

export function literalShape(values: unknown[], types: TypeName[] | undefined, context: ScalarContext): Shape {
  const admitted = values.filter((value) => {
    const type = typeOf(value);
    return !types || types.includes(type) || (type === 'integer' && types.includes('number'));
  });
  if (admitted.length === 0) return NEVER;
  if (!context.bigint || !hasFormat(context, 'int64')) return { enum: admitted };
  return union(
    admitted.flatMap((value) => {
      if (typeof value !== 'number' || !Number.isInteger(value)) return [{ enum: [value] }];
      return [builtin(`${BigInt(value)}n`), ...(isOutgoing(context.view) ? [{ enum: [value] }] : [])];
    }),
  );
}

export function scalarShape(type: Exclude<TypeName, 'array' | 'object'>, context: ScalarContext): Shape {
  const { view } = context;
  if (type === 'integer') {
    if (!context.bigint || !hasFormat(context, 'int64')) return { type: 'number' };
    return isOutgoing(view) ? union([builtin('bigint'), { type: 'number' }]) : builtin('bigint');
  }
  if (type !== 'string') return { type };
  if (view.files && hasFormat(context, 'binary')) return builtin(isOutgoing(view) ? 'Blob' : 'File');
  const takesDate = view.side === 'reply' && (hasFormat(context, 'date-time') || hasFormat(context, 'date'));
  return takesDate ? union([{ type }, builtin('Date')]) : { type };
}
