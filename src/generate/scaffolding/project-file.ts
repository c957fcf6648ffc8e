import type { Expression, Node, ObjectLiteralExpression, SourceFile } from 'typescript';
import { ts } from '../compiler.js';
import { Names, RESERVED_WORDS } from '../names.js';
import { indent, quote } from '../source-text.js';

function unwrap(expression: Expression): Expression {
  const isWrapper = ts.isSatisfiesExpression(expression) || ts.isAsExpression(expression);
  return isWrapper || ts.isParenthesizedExpression(expression) ? unwrap(expression.expression) : expression;
}

export function keysOf({ properties }: ObjectLiteralExpression): string[] {
  return properties.flatMap(({ name }) => {
    const key = name && ts.isComputedPropertyName(name) ? name.expression : name;
    return key && (ts.isIdentifier(key) || ts.isStringLiteralLike(key) || ts.isNumericLiteral(key)) ? key.text : [];
  });
}

/** A source file of the user's. Text can be added to it, and none of what it has can be changed. */
export class ProjectFile {
  readonly source: SourceFile;
  readonly nodes: Node[] = [];
  /** Every identifier in the file counts as taken, whatever its scope. */
  readonly names: Names;
  readonly #insertions: { at: number; text: string }[] = [];
  readonly #bindings = new Map<string, string>();

  constructor(path: string, text: string) {
    this.source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    const visit = (node: Node): void => {
      this.nodes.push(node);
      node.forEachChild(visit);
    };
    visit(this.source);
    this.names = new Names([...RESERVED_WORDS, ...this.nodes.filter(ts.isIdentifier).map((node) => node.text)]);
    for (const { importClause, moduleSpecifier } of this.source.statements.filter(ts.isImportDeclaration)) {
      const bindings = importClause?.namedBindings;
      if (!bindings || !ts.isStringLiteral(moduleSpecifier)) continue;
      if (ts.isNamespaceImport(bindings))
        this.#bindings.set(withoutExtension(moduleSpecifier.text), bindings.name.text);
      else
        for (const { name, propertyName = name } of bindings.elements) this.#bindings.set(propertyName.text, name.text);
    }
  }

  get isChanged(): boolean {
    return this.#insertions.length > 0;
  }

  /** The text with its additions, which take the file's own line ends. */
  get text(): string {
    const { text } = this.source;
    const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
    let [result, done] = ['', 0];
    for (const { at, text: added } of this.#insertions.toSorted((left, right) => left.at - right.at)) {
      result += text.slice(done, at) + added.replaceAll('\n', lineEnd);
      done = at;
    }
    return result + text.slice(done);
  }

  /** The name under which the file has imported this one, if it has. */
  bindingOf(name: string): string | undefined {
    return this.#bindings.get(name);
  }

  /** The name in this file of a module's export, which is imported if need be. */
  imported(name: string, from: string, { isType = false } = {}): string {
    return this.#bind(name, name, (local) => {
      return `import ${isType ? 'type ' : ''}{ ${local === name ? name : `${name} as ${local}`} } from ${quote(from)};`;
    });
  }

  namespace(from: string, wanted: string): string {
    return this.#bind(withoutExtension(from), wanted, (local) => `import * as ${local} from ${quote(from)};`);
  }

  /** The object literals that top-level variables hold, by name. */
  objects(): Map<string, ObjectLiteralExpression> {
    const variables = this.source.statements
      .filter(ts.isVariableStatement)
      .flatMap((node) => node.declarationList.declarations);
    return new Map(
      variables.flatMap(({ name, initializer }) => {
        const value = initializer && unwrap(initializer);
        return value && ts.isObjectLiteralExpression(value) ? [[name.getText(), value] as const] : [];
      }),
    );
  }

  append(declaration: string): void {
    const { text } = this.source;
    this.#insertions.push({ at: text.length, text: `\n${declaration}\n` });
  }

  addProperties(object: ObjectLiteralExpression, properties: string[]): void {
    if (properties.length === 0) return;
    const last = object.properties.at(-1);
    if (last && !object.properties.hasTrailingComma) this.#insertions.push({ at: last.end, text: ',' });
    const closing = object.end - 1;
    const isOwnLine = /\n[ \t]*$/.test(this.source.text.slice(object.properties.end, closing));
    const lines = properties.map((property) => `${indent(property)},\n`).join('');
    this.#insertions.push({ at: closing, text: isOwnLine ? lines : `\n${lines}` });
  }

  #bind(key: string, wanted: string, importOf: (local: string) => string): string {
    let local = this.#bindings.get(key);
    if (local === undefined) {
      local = this.names.claim(wanted);
      this.#bindings.set(key, local);
      const { statements, text } = this.source;
      const last = statements.findLast(ts.isImportDeclaration);
      // After the whole line, so that a comment at its end stays with it.
      const at = last ? last.end + (/^(?:[ \t]*\/\/.*)?/.exec(text.slice(last.end))?.[0].length ?? 0) : undefined;
      const start = text.startsWith('\ufeff') ? 1 : 0;
      const statement = importOf(local);
      this.#insertions.push(at === undefined ? { at: start, text: `${statement}\n` } : { at, text: `\n${statement}` });
    }
    return local;
  }
}

function withoutExtension(specifier: string): string {
  return specifier.replace(/\.[jt]s$/, '');
}
