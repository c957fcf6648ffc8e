import type { Model, SecurityScheme } from '../../contract/model.js';
import { block, docComment, member, quote } from '../source-text.js';
import type { Scope } from './operation-parts.js';

const CREDENTIALS: Record<SecurityScheme['type'], string> = {
  basic: 'BasicCredential',
  token: 'TokenCredential',
  apiKey: 'KeyCredential',
  mutualTLS: 'KeyCredential',
};

/** The schemes that some operation asks for. */
export function usedSchemes({ operations }: Model): Set<string> {
  return new Set(operations.flatMap(({ security }) => security.flatMap((requirement) => Object.keys(requirement))));
}

export function securityFile({ model, module }: Scope): string {
  const used = usedSchemes(model);
  const verifiers = Object.entries(model.securitySchemes).map(([name, scheme]) => {
    const credential = module.type(CREDENTIALS[scheme.type], 'keelson');
    const type = `${module.type('Verifier', 'keelson')}<${credential}, UserOf<${quote(name)}>>`;
    return member(name, type, { optional: !used.has(name), comment: docComment(scheme) });
  });
  const users = module.type('Users', './index.js');
  return module.source([
    `/** A verifier for each security scheme, by name. */\nexport interface Security ${block(verifiers)}`,
    `/** The user that a scheme's verifier names, as the project has declared it in \`Users\`. */\n` +
      `export type UserOf<Scheme> = Scheme extends keyof ${users} ? ${users}[Scheme] : unknown;`,
  ]);
}
