/** Rules from the app, for what a schema cannot state. */

/** Whether a string has the format. */
export type Format = RegExp | ((text: string) => boolean);

/** Records a fault in the value, or in the field that `path` leads to. */
export type Refuse = (message: string, ...path: (string | number)[]) => undefined;

/**
 * Runs on each value of a named schema in a request, once that value has passed the schema. It may refuse the value
 * or any of its fields, and may return a replacement.
 *
 * @example
 * const Period: Validator<Period> = ({ from, to }, refuse) => (to < from ? refuse('Must not be before from', 'to') : undefined);
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a validator that only refuses has no return statement
export type Validator<Value> = (value: Value, refuse: Refuse) => Value | undefined | void;
