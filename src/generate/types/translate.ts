/** The one module that calls openapi-typescript. A shape goes in, and the source of a type comes out. */
import { createRequire } from 'node:module';
import type { GlobalContext, SchemaObject, TransformNodeOptions } from 'openapi-typescript';
import type { Node, TypeNode } from 'typescript';
import { ts } from '../compiler.js';
import { printType } from './print-type.js';
import type { Shape } from './shape.js';

const { factory } = ts;

// Its entry point loads a linter and a bundler, for work that the loader has done. The version is pinned.
const transformSchemaObject: (schema: SchemaObject, options: TransformNodeOptions) => TypeNode = createRequire(
  import.meta.url,
)('openapi-typescript/dist/transform/schema-object.cjs').default;

export interface Translation {
  /** The type that stands for a named schema. */
  nameOf(schemaName: string): string;
  readonlyArrays: boolean;
}

export function translate(root: Shape, { nameOf, readonlyArrays }: Translation): string {
  const comments = new Map<Node, string>();
  const nodeOf = (shape: Shape): TypeNode => transformSchemaObject(shape as SchemaObject, options);

  const extensionOf = ({ 'x-ref': name, 'x-builtin': builtin, 'x-element': element }: Shape): TypeNode | undefined => {
    if (name !== undefined) return factory.createTypeReferenceNode(nameOf(name));
    if (builtin) return factory.createTypeReferenceNode(builtin.name, builtin.of.map(nodeOf));
    if (!element) return undefined;
    const node = nodeOf(element.shape);
    return element.kind === 'rest'
      ? factory.createRestTypeNode(factory.createArrayTypeNode(node))
      : factory.createOptionalTypeNode(node);
  };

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
      comments.set(property, (schema as Shape)['x-comment']?.() ?? '');
      return undefined;
    },
  };
  const options: TransformNodeOptions = { ctx: context as GlobalContext };
  return printType(nodeOf(root), comments);
}
