/** Lays types out as a formatter would. TypeScript's own printer puts a union of any length on one line. */
import type { Node, TypeElement, TypeLiteralNode } from 'typescript';
import { ts } from '../compiler.js';
import { enclose, follow, member, objectType, quote, unionType } from '../source-text.js';

type Comments = ReadonlyMap<Node, string>;

function bare(node: Node): Node {
  return ts.isParenthesizedTypeNode(node) ? bare(node.type) : node;
}

function unionMembers(node: Node): Node[] {
  const inner = bare(node);
  return ts.isUnionTypeNode(inner) ? inner.types.flatMap(unionMembers) : [inner];
}

function isIndexOnly(node: TypeLiteralNode): boolean {
  return node.members.every(ts.isIndexSignatureDeclaration);
}

/** An object with other properties comes as `{ listed } & { [key: string]: T }`, and reads better as one. */
function membersOf(node: Node): readonly TypeElement[] | undefined {
  if (ts.isTypeLiteralNode(node)) return node.members;
  if (!ts.isIntersectionTypeNode(node) || node.types.length !== 2) return undefined;
  const [listed, others] = node.types;
  if (!listed || !others || !ts.isTypeLiteralNode(listed) || !ts.isTypeLiteralNode(others)) return undefined;
  return !isIndexOnly(listed) && isIndexOnly(others) ? [...listed.members, ...others.members] : undefined;
}

function printMember(node: TypeElement, comments: Comments): string {
  if (ts.isIndexSignatureDeclaration(node)) return follow('[key: string]:', printType(node.type, comments));
  if (!ts.isPropertySignature(node) || !node.type || ts.isComputedPropertyName(node.name)) throw unknownNode(node);
  return member(node.name.text, printType(node.type, comments), {
    optional: node.questionToken !== undefined,
    comment: comments.get(node) ?? '',
  });
}

function printLiteral(node: Node): string {
  // openapi-typescript passes a string off as an identifier that holds its JSON.
  if (ts.isIdentifier(node)) return quote(JSON.parse(node.text));
  if (ts.isLiteralTypeNode(node)) return printLiteral(node.literal);
  if (ts.isNumericLiteral(node)) return node.text;
  if (ts.isPrefixUnaryExpression(node)) return `-${printLiteral(node.operand)}`;
  const keyword = ts.tokenToString(node.kind);
  if (keyword === undefined) throw unknownNode(node);
  return keyword;
}

function unknownNode(node: Node): Error {
  return new Error(`openapi-typescript gave a ${ts.SyntaxKind[node.kind]}, which Keelson cannot print.`);
}

/** A type where `|` would bind too loosely, and before `[]` or `?` also `&` and `readonly`. */
function printOperand(node: Node, comments: Comments, isPostfix: boolean): string {
  const members = unionMembers(node);
  const types = [...new Set(members.map((type) => printType(type, comments)))];
  const isLoose = (type: Node): boolean =>
    ts.isTypeOperatorNode(type) || (ts.isIntersectionTypeNode(type) && !membersOf(type));
  const type = unionType(types);
  return types.length > 1 || (isPostfix && members.some(isLoose)) ? enclose('(', type, ')') : type;
}

export function printType(wrapped: Node, comments: Comments): string {
  const node = bare(wrapped);
  const print = (child: Node): string => printType(child, comments);
  const members = membersOf(node);
  if (members) return objectType(members.map((child) => printMember(child, comments)));
  if (ts.isUnionTypeNode(node)) return unionType(unionMembers(node).map(print));
  if (ts.isIntersectionTypeNode(node)) {
    return [...new Set(node.types.map((child) => printOperand(child, comments, false)))].join(' & ');
  }
  if (ts.isArrayTypeNode(node)) return `${printOperand(node.elementType, comments, true)}[]`;
  if (ts.isTypeOperatorNode(node)) return `readonly ${print(node.type)}`;
  if (ts.isTupleTypeNode(node)) return `[${node.elements.map(print).join(', ')}]`;
  if (ts.isOptionalTypeNode(node)) return `${printOperand(node.type, comments, true)}?`;
  if (ts.isRestTypeNode(node)) return `...${print(node.type)}`;
  if (ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName)) {
    const name = node.typeName.text;
    return node.typeArguments?.length ? enclose(`${name}<`, node.typeArguments.map(print).join(', '), '>') : name;
  }
  return printLiteral(node);
}
