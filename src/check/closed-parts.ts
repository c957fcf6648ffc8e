import type { Findings } from '../contract/findings.js';
import type { Model } from '../contract/model.js';
import { matchesPattern } from '../schema/children.js';
import { partsOf, propertiesOf } from '../schema/structure.js';
import { schemasOf } from './schemas-of.js';

/** `additionalProperties` sees only the `properties` beside it, so a closed part refuses what the other parts add. */
export function checkClosedParts(model: Model, findings: Findings): void {
  for (const schema of schemasOf(model)) {
    if (!schema.allOf && !(schema.$ref !== undefined && (schema.properties || schema.additionalProperties === false)))
      continue;
    const parts = partsOf(model.schemas, schema);
    const names = [...propertiesOf(parts).keys()];
    for (const closed of parts.filter(({ additionalProperties }) => additionalProperties === false)) {
      const refused = names.filter(
        (name) => !Object.hasOwn(closed.properties ?? {}, name) && !matchesPattern([closed], name),
      );
      if (refused.length === 0) continue;
      const shown =
        refused.length > 3 ? `${refused.slice(0, 3).join(', ')} and ${refused.length - 3} more` : refused.join(', ');
      const message =
        `This refuses ${shown}, which another part of an allOf lists. ` +
        'Remove it, and put unevaluatedProperties: false beside the allOf.';
      findings.reportKey('closed-all-of', closed, 'additionalProperties', message);
    }
  }
}
