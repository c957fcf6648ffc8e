import { indent } from '../source-text.js';

/** The source of a file that imports only what it uses, as `noUnusedLocals` demands. */
export class Module {
  readonly #imports = new Map<string, Set<string>>();
  #usesSchemas = false;

  /** Imports a type, and gives its name back. */
  type(name: string, from: string): string {
    this.#add(`type ${name}`, from);
    return name;
  }

  value(name: string, from: string): string {
    this.#add(name, from);
    return name;
  }

  /** Gives the way to name a type of `schemas.ts`. */
  readonly schema = (name: string): string => {
    this.#usesSchemas = true;
    return `schemas.${name}`;
  };

  source(declarations: string[]): string {
    const imports = [...this.#imports]
      .sort(
        ([left], [right]) => Number(left.startsWith('.')) - Number(right.startsWith('.')) || (left < right ? -1 : 1),
      )
      .map(([from, names]) => importOf([...names].sort(), from));
    if (this.#usesSchemas) imports.push("import type * as schemas from './schemas.js';");
    return `${[imports.join('\n'), ...declarations].filter(Boolean).join('\n\n')}\n`;
  }

  #add(name: string, from: string): void {
    this.#imports.set(from, (this.#imports.get(from) ?? new Set<string>()).add(name));
  }
}

function importOf(names: string[], from: string): string {
  const isTypeOnly = names.every((name) => name.startsWith('type '));
  const listed = isTypeOnly ? names.map((name) => name.slice('type '.length)) : names;
  const line = listed.join(', ');
  const braces = line.length < 80 ? `{ ${line} }` : `{\n${indent(listed.join(',\n'))},\n}`;
  return `import ${isTypeOnly ? 'type ' : ''}${braces} from '${from}';`;
}
