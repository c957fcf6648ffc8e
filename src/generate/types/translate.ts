/** The one module that calls openapi-typescript. A shape goes in, and the source of a type comes out. */
import {
  type GlobalContext,
  type SchemaObject,
  type TransformNodeOptions,
  transformSchemaObject,
} from 'openapi-typescript';
import ts from 'typescript';
import { printType } from './print-type.js';
import type { Shape } from './shape.js';

const { factory } = ts;

export interface Translation {
  /** The type that stands for a named schema. */
  nameOf(schemaName: string): string;
  readonlyArrays: boolean;
}

export function translate(root: Shape, { nameOf, readonlyArrays }: Translation): string {
  const comments = new Map<ts.Node, string>();
  const nodeOf = (shape: Shape): ts.TypeNode => transformSchemaObject(shape as SchemaObject, options);

  const extensionOf = ({
    'x-ref': name,
    'x-builtin': builtin,
    'x-element': element,
  }: Shape): ts.TypeNode | undefined => {
    if (name !== undefined) return factory.createTypeReferenceNode(nameOf(name));
    if (builtin) return factory.createTypeReferenceNode(builtin.name, builtin.of.map(nodeOf));
    if (!element) return undefined;
    const node = nodeOf(element.shape);
    return element.kind === 'rest'
      ? factory.createRestTypeNode(factory.createArrayTypeNode(node))
      : factory.createOptionalTypeNode(node);
  };

  // Its entry point would lint and bundle a document that is neither needed nor there, so the context is made here.
  const context: Partial<GlobalContext> = {
    discriminators: { objects: {}, refsHandled: [] },
    injectFooter: [],
    transform: (schema) => extensionOf(schema as Shape),
    // It takes an array of arrays or of tuples for the inner one, unless that is in brackets.
    postTransform(node) {
      if (!ts.isArrayTypeNode(node) && !ts.isTupleTypeNode(node)) return undefined;
      return factory.createParenthesizedType(
        readonlyArrays ? factory.createTypeOperatorNode(ts.SyntaxKind.ReadonlyKeyword, node) : node,
      );
    },
    transformProperty(property, schema) {
      comments.set(property, (schema as Shape)['x-comment'] ?? '');
      return undefined;
    },
  };
  const options: TransformNodeOptions = { ctx: context as GlobalContext };
  return printType(nodeOf(root), comments);
}
